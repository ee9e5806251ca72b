"""A report's figures under keys that do not change, and what moved between two sets of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.blocks import Block, Column, Paragraph, Table, format_number
from analysis.statistics import Breakdown, Counts
from reports.figures import toll_columns

MEASURES = ("accidents", "deaths", "missing", "injured", "deaths_unknown")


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


def moves(before: Sequence[Tally], after: Sequence[Tally]) -> list[Move]:
    old, new = ({tally.key: tally for tally in tallies} for tallies in (before, after))
    found = []
    for key, tally in (new | {key: tally for key, tally in old.items() if key not in new}).items():
        # A table leaves out a category with no accidents, but a year that is left out is a gap.
        is_zero = "accidents" in tally.values and not key.startswith("year/")
        absent: dict[str, float | None] = dict.fromkeys(tally.values, 0 if is_zero else None)
        was, now = (side[key].values if key in side else absent for side in (old, new))
        if was != now:
            found.append(Move(tally.topic, tally.label, was, now))
    return found


def what_moved(before: Sequence[Tally], after: Sequence[Tally]) -> Iterator[Block]:
    found = moves(before, after)
    names = [Column(_("Topic")), Column(_("Category"))]
    if counts := [move for move in found if "accidents" in move.after]:
        yield Table(
            _("Counts that moved"),
            [*names, Column(_("Accidents"), ",d"), *toll_columns()],
            [[m.topic, m.label, *(_step(m, measure) for measure in MEASURES)] for m in counts],
            note=_("An arrow leads from the earlier figure to the present one."),
        )
    if others := [move for move in found if "value" in move.after]:
        yield Table(
            _("Other figures that moved"),
            [*names, Column(_("Before"), ",.6g"), Column(_("Now"), ",.6g")],
            [[m.topic, m.label, m.before["value"], m.after["value"]] for m in others],
        )
    if not found:
        yield Paragraph(_("No figure has moved."))


def _step(move: Move, measure: str) -> str | float | None:
    before, after = move.before[measure], move.after[measure]
    return after if before == after else f"{format_number(before)} → {format_number(after)}"
