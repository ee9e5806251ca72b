from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Case, Q, When
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accidents import access, display
from accidents.casework import selectors
from accidents.casework.access import cases_of
from accidents.casework.choices import Standing
from accidents.casework.desk.selectors import with_status
from accidents.casework.models import TollEntry
from accidents.choices import Status
from accidents.models import Accident
from noupath.accounts import roles
from noupath.http import UserRequest

PAGE_SIZE = 10


@never_cache
@require_safe
def desk(request: UserRequest) -> HttpResponse:
    """One page for every role: each list holds what the user may see, and can act on."""
    user = request.user
    visible, cases = access.visible_to(user).select_related("source"), cases_of(user)
    is_grave = Q(deaths__gt=0) | Q(missing__gt=0)
    opened = selectors.open_accidents(visible).order_by(
        Case(When(is_grave, then=0), default=1), "-date_key", "-pk"
    )
    page = _page(request, "open", opened)
    latest = selectors.latest_tolls([a for a in page if access.sees_personal_details(user, a)])
    context = {
        "open": page,
        "tolls": [(accident, _if_news(latest.get(accident.pk), accident)) for accident in page],
        "returned": _page(request, "returned", with_status(visible, Status.RETURNED)),
        "overdue": _page(request, "overdue", selectors.overdue(cases)),
        "submitted": _page(
            request, "submitted", with_status(visible, Status.SUBMITTED).order_by("pk")
        ),
        "figures": _page(request, "figures", selectors.tolls_to_review(cases)),
        "reviews": user.has_perm(roles.REVIEW_REPORTS),
    }
    return render(request, "desk/desk.html", context)


def _page(request: UserRequest, name: str, rows: Any) -> Page[Any]:
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get(name))


def _if_news(entry: TollEntry | None, accident: Accident) -> TollEntry | None:
    """The latest figure, if it is still to be judged and differs from the totals."""
    if entry is None or entry.standing != Standing.REPORTED:
        return None
    differs = any(display.toll(entry, n) != display.toll(accident, n) for n in entry.stated)
    return entry if differs else None
