"""What a chart can show of some accidents, and how a figure is written."""

from collections.abc import Callable, Iterable

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Bars, Cell
from analysis.statistics import TOLLS, Counts

#: Gives the address of the accidents behind a row, from the row's key.
Link = Callable[[str], str]

MEASURES = {
    "accidents": gettext_lazy("Accidents"),
    "deaths": gettext_lazy("Deaths"),
    "missing": gettext_lazy("Missing"),
    "injured": gettext_lazy("Injured"),
}


def no_link(key: str) -> str:
    return ""


def measure_in(query: QueryDict) -> str:
    measure = query.get("measure") or "accidents"
    if measure not in MEASURES:
        raise ValidationError(
            _("“%(measure)s” cannot be counted; choose from %(known)s.")
            % {"measure": measure, "known": ", ".join(MEASURES)}
        )
    return measure


def value_of(counts: Counts, measure: str) -> int | Cell | None:
    """For a table: the number, or a cell that marks it as a lower bound."""
    value: int | None = getattr(counts, measure)
    return Cell(value, at_least=True) if counts.is_lower_bound(measure) else value


def bars_of(counts: Iterable[Counts | None], measure: str, links: Iterable[str] = ()) -> Bars:
    counts = list(counts)
    return Bars(
        str(MEASURES[measure]),
        [getattr(each, measure) if each else None for each in counts],
        links=list(links),
        at_least=[bool(each and each.is_lower_bound(measure)) for each in counts],
    )


def toll_note(total: Counts, measure: str) -> str:
    """How to read the sums of a chart that shows `measure`."""
    notes = []
    if measure in TOLLS and (unknown := getattr(total, f"{measure}_unknown")):
        note = _("Accidents that add nothing here because the figure is not known: %(count)s.")
        notes.append(note % {"count": Cell(unknown, format=",d").text})
    if total.is_lower_bound(measure):
        notes.append(
            _("A plus sign means “at least”: some of the sources give only a lower bound.")
        )
    return " ".join(notes)
