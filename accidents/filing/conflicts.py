"""What to do with a page that was opened before the report's latest change.

The page's answers are compared three ways: as it showed them, as they are now, and as they were
sent. A change on another page is no conflict, so several clerks can work on one disaster.
"""

from dataclasses import dataclass

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents import history
from accidents.filing.forms.base import ReportForm
from accidents.filing.questions import Typed
from accidents.models import Revision


@dataclass(frozen=True)
class Difference:
    label: str
    saved: str
    yours: str
    #: Whether the user changed this answer, and so would replace the saved one.
    is_yours: bool


@dataclass(frozen=True)
class Conflict:
    #: The user's answers where they changed any, the saved ones elsewhere, at the present version.
    merged: QueryDict
    differences: list[Difference]
    revisions: list[Revision]

    @property
    def needs_a_decision(self) -> bool:
        return any(difference.is_yours for difference in self.differences)


def find_conflict(form: ReportForm, sent: QueryDict) -> Conflict | None:
    """None unless an answer on this page has changed since the page was opened."""
    accident, seen = form.accident, form.seen_version
    if seen == accident.version or not form.stored or form.is_new:
        return None
    is_known = 0 < seen < accident.version
    shown = form.answers_in(history.report_at(accident, seen)) if is_known else {}
    if shown == form.stored:
        return None

    merged, differences = sent.copy(), []
    merged["version"] = str(accident.version)
    for name, saved in form.stored.items():
        field, yours = form.fields[name], form[name].data
        if not field.has_changed(saved, yours):
            continue
        is_yours = name not in shown or field.has_changed(shown[name], yours)
        if not is_yours:
            merged.setlist(name, saved if isinstance(saved, list) else [saved])
        differences.append(
            Difference(str(field.label), _in_words(field, saved), _in_words(field, yours), is_yours)
        )
    revisions = accident.revisions.filter(version__gt=seen if is_known else 0).select_related("by")
    return Conflict(merged, differences, list(revisions.order_by("-version")[:3]))


def _in_words(field: forms.Field, value: Typed | None) -> str:
    if isinstance(field, forms.BooleanField):
        return _("Yes") if value else _("No")
    labels = {str(key): str(label) for key, label in getattr(field, "choices", [])}
    values = value if isinstance(value, list) else [value or ""]
    return "\n".join(labels.get(item, item) for item in values if item)
