"""A report's figures under keys that do not change, and what moved between two sets of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.blocks import Block, Column, Paragraph, Table, format_number
from analysis.statistics import Breakdown, Counts
from reports.figures import toll_columns
from reports.wording import fill

MEASURES = ("accidents", "deaths", "missing", "injured", "deaths_unknown")
MOST_MOVES = 40


@dataclass(frozen=True)
class Tally:
    """One row of counts, or one other figure under the name "value"."""

    key: str
    topic: str
    label: str
    values: dict[str, float | None]


def of_counts(key: str, topic: str, label: str, counts: Counts) -> Tally:
    return Tally(key, topic, label, {measure: getattr(counts, measure) for measure in MEASURES})


def of_value(key: str, topic: str, label: str, value: float) -> Tally:
    # Rounded, so that the order in which a database adds floats is not taken for a change.
    return Tally(key, topic, label, {"value": float(f"{value:.6g}")})


def of_breakdown(breakdown: Breakdown) -> list[Tally]:
    by = breakdown.dimension
    return [
        of_counts(f"{by.key}/{row.key}", str(by.label), row.label, row.counts)
        for row in breakdown.rows
    ]


@dataclass(frozen=True)
class Move:
    topic: str
    label: str
    before: dict[str, float | None]
    after: dict[str, float | None]

    @property
    def is_count(self) -> bool:
        return "accidents" in self.after


def moves(before: Sequence[Tally], after: Sequence[Tally]) -> list[Move]:
    old, new = ({tally.key: tally for tally in tallies} for tallies in (before, after))
    # A dimension or a section that only one of the two reports has is no move of the register.
    compared = {_kind(key) for key in old} & {_kind(key) for key in new} | {"year", "cause"}
    found = []
    for key, tally in (new | {key: tally for key, tally in old.items() if key not in new}).items():
        # A table leaves out a category with no accidents, but a year that is left out is a gap.
        is_zero = "accidents" in tally.values and _kind(key) != "year"
        absent: dict[str, float | None] = dict.fromkeys(tally.values, 0 if is_zero else None)
        was, now = (side[key].values if key in side else absent for side in (old, new))
        if was != now and _kind(key) in compared:
            found.append(Move(tally.topic, tally.label, was, now))
    return found


def what_moved(before: Sequence[Tally], after: Sequence[Tally], most: int = MOST_MOVES) -> Block:
    """In two columns, which a phone can show."""
    if not (found := moves(before, after)):
        return Paragraph(_("The counts are the same. Only words or details have changed."))
    note = _("An arrow leads from the earlier figure to the present one.")
    if len(found) > most:
        sentence = _("Only the first %(count)s of %(total)s changes are listed.")
        note += " " + fill(sentence, count=most, total=len(found))
    return Table(
        _("Figures that moved"),
        [Column(_("Topic")), Column(_("Change"))],
        [[f"{move.topic}: {move.label}", "; ".join(_steps(move))] for move in found[:most]],
        note=note,
    )


def _kind(key: str) -> str:
    return key.partition("/")[0]


def _steps(move: Move) -> Iterator[str]:
    labels = [_("Accidents"), *(column.label for column in toll_columns())]
    names = dict(zip(MEASURES, labels, strict=True))
    for measure, after in move.after.items():
        if (before := move.before.get(measure)) != after:
            step = " → ".join(format_number(value, ",.6g") for value in (before, after))
            yield f"{names.get(measure, '')} {step}".strip()
