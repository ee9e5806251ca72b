from typing import Any

from django import template
from django.utils.translation import gettext_lazy as _

from noupath.accounts import roles

register = template.Library()

# Addresses, not URL names: they are promised to stay, and this package imports no app.
LINKS = [
    ("/today/", _("Today"), [roles.FILE_REPORTS, roles.REVIEW_REPORTS, roles.VIEW_REGISTER]),
    ("/", _("Dashboard"), [roles.VIEW_STATISTICS]),
    ("/accidents/new/", _("Report an accident"), [roles.FILE_REPORTS]),
    ("/accidents/", _("Accidents"), [roles.FILE_REPORTS, roles.VIEW_REGISTER]),
    ("/accidents/review/", _("Review"), [roles.REVIEW_REPORTS]),
    ("/accidents/people/", _("Find a person"), ["casework.search_people"]),
    ("/accidents/import/", _("Import"), [roles.IMPORT_REGISTERS]),
    ("/analysis/", _("Analysis"), [roles.USE_MODELS]),
    ("/reports/", _("Yearly report"), [roles.VIEW_STATISTICS]),
]


@register.inclusion_tag("navigation.html", takes_context=True)
def main_navigation(context: template.RequestContext) -> dict[str, Any]:
    user, path = context["user"], context.request.path
    links = [
        (address, label) for address, label, any_of in LINKS if any(map(user.has_perm, any_of))
    ]
    if user.is_staff:
        links.append(("/admin/", _("Administration")))
    above = [address for address, _label in links if path.startswith(address) and address != "/"]
    home = "/" if path.startswith("/dashboard/") else path
    return {"links": links, "current": max(above, key=len, default=home)}
