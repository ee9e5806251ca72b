"""Comparing a form's answers three ways: as its page showed them, as they are now, and as sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

#: An answer as a browser sends it.
Typed = str | list[str]
#: The conflict page carries the answers that caused it, so that it can be drawn again.
FIRST_SENT = "first_sent"


@dataclass(frozen=True)
class Difference:
    label: str
    saved: str
    yours: str
    #: Whether the user changed this answer, and so would replace the saved one.
    is_yours: bool


@dataclass(frozen=True)
class Conflict:
    sent: QueryDict
    #: The user's answers where they changed any, the saved ones elsewhere, at the present version.
    merged: QueryDict
    differences: list[Difference]
    #: Who saved since the page was opened, and when. None stands for a command.
    saves: Sequence[tuple[object | None, datetime]]

    @property
    def needs_a_decision(self) -> bool:
        return any(difference.is_yours for difference in self.differences)


def find_conflict(
    fields: Mapping[str, forms.Field],
    sent: QueryDict,
    *,
    stored: Mapping[str, Typed],
    shown: Mapping[str, Typed],
    version: int,
    saves: Sequence[tuple[object | None, datetime]] = (),
) -> Conflict:
    """For a page older than `version`. An answer that `shown` lacks counts as the user's own."""
    merged, differences = sent.copy(), []
    merged.pop(FIRST_SENT, None)
    first = merged.copy()
    merged["version"] = str(version)
    for name, saved in stored.items():
        field = fields[name]
        yours = field.widget.value_from_datadict(sent, {}, name)
        if not field.has_changed(saved, yours):
            continue
        is_yours = name not in shown or field.has_changed(shown[name], yours)
        if not is_yours:
            merged.setlist(name, saved if isinstance(saved, list) else [saved])
        differences.append(
            Difference(str(field.label), _in_words(field, saved), _in_words(field, yours), is_yours)
        )
    return Conflict(first, merged, differences, saves)


def first_sent(answers: QueryDict) -> QueryDict:
    """The answers to compare when held ones are shown again, as after a change of language."""
    encoded = answers.get(FIRST_SENT)
    return QueryDict(encoded) if encoded else answers


def _in_words(field: forms.Field, value: Typed | None) -> str:
    if isinstance(field, forms.BooleanField):
        return _("Yes") if value else _("No")
    labels = {str(key): str(label) for key, label in getattr(field, "choices", [])}
    values = value if isinstance(value, list) else [value or ""]
    return "\n".join(labels.get(item, item) for item in values if item)
