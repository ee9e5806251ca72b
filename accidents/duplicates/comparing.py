"""Two reports side by side, in the facts that name nobody."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from accidents import display
from accidents.models import Accident
from accidents.report import Report

_BEFORE_VESSELS = ("date", "time", "type", "place", "river", "district", "latitude", "longitude")
_AFTER_VESSELS = ("deaths", "missing", "injured", "persons_on_board", "cause_as_recorded")


class Row(NamedTuple):
    label: str
    first: str
    second: str

    @property
    def differs(self) -> bool:
        return self.first != self.second


def side_by_side(first: Report, second: Report) -> list[Row]:
    """A row for each fact that either report records."""
    one, other = _facts(first), _facts(second)
    return [Row(label, one[label], other[label]) for label in one if one[label] or other[label]]


def _facts(report: Report) -> dict[str, str]:
    def answers(names: Iterable[str]) -> dict[str, str]:
        return {display.label(Accident, n): display.answer(report.accident, n) for n in names}

    vessels = [
        ", ".join(str(fact) for fact in (v.name, v.registration_number, v.vessel_type) if fact)
        for v in report.vessels
    ]
    return {
        **answers(_BEFORE_VESSELS),
        _("Vessels"): "\n".join(filter(None, vessels)),
        **answers(_AFTER_VESSELS),
        _("Causes"): "\n".join(str(entry.cause) for entry in report.causes),
        **answers(["source", "status"]),
    }
