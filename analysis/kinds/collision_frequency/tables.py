"""The predicted collisions by encounter, by place and by pair of classes."""

from django.utils.translation import gettext as _

from analysis.blocks import Block, Cell, Column, Matrix, Table, format_number
from analysis.diagrams.waterway import shade
from analysis.engines.traffic.waterway import ENCOUNTERS, ByEncounter, Collisions, Waterway

MOST_PAIRS, MOST_IN_A_GRID = 50, 7


def by_encounter(waterway: Waterway, found: Collisions) -> Table:
    total = found.frequency.total
    return Table(
        _("By kind of encounter"),
        [
            Column(_("Encounter")),
            Column(_("Candidates a year"), ",.5g"),
            Column(_("Causation probability"), ".2e"),
            Column(_("Collisions a year"), ".3g"),
        ],
        [
            [_(label), *(getattr(each, key) for each in factors)]
            for key, label in ENCOUNTERS.items()
            for factors in [(found.candidates, waterway.causation, found.frequency)]
        ],
        total=[_("All"), found.candidates.total, "", total],
        note=_("A candidate is two ships that would collide if neither turned or slowed."),
    )


def by_place(found: Collisions) -> Table:
    return Table(
        _("Collisions a year by leg and crossing"),
        [Column(_("Place")), *_columns(), Column(_("Likeliest pair"))],
        [
            [name, *_cells(place.frequency), " + ".join(place.worst_pair or ())]
            for name, place in sorted(found.places.items(), key=lambda it: -it[1].frequency.total)
        ],
        total=[_("All"), *_cells(found.frequency), ""],
    )


def by_pair(waterway: Waterway, found: Collisions) -> list[Block]:
    if not found.pairs:
        return []
    rest = found.pairs[MOST_PAIRS:]
    rows: list[list[str | float]] = [
        [f"{pair.first} + {pair.second}", *_cells(pair.frequency)]
        for pair in found.pairs[:MOST_PAIRS]
    ]
    if rest:
        others = ByEncounter(*map(sum, zip(*(pair.frequency.parts for pair in rest), strict=True)))
        label = _("%(count)s other pairs, which the JSON lists")
        rows.append([label % {"count": format_number(len(rest))}, *_cells(others)])
    table = Table(
        _("Collisions a year by pair of classes"),
        [Column(_("Classes")), *_columns()],
        rows,
        total=[_("All"), *_cells(found.frequency)],
    )
    fits_a_grid = 2 < len(waterway.classes) <= MOST_IN_A_GRID and found.frequency.total
    return [_grid(waterway, found), table] if fits_a_grid else [table]


def _grid(waterway: Waterway, found: Collisions) -> Matrix:
    names = [ship.name for ship in waterway.classes]
    shares = {(p.first, p.second): p.frequency.total / found.frequency.total for p in found.pairs}
    top = max(shares.values())

    def cell(row: int, column: int) -> Cell:
        share = shares.get((names[column], names[row]), 0)
        return Cell(share, shade=shade(share, top)) if column <= row else Cell("")

    cells = [[cell(row, column) for column in range(len(names))] for row in range(len(names))]
    return Matrix(_("Who collides with whom"), names, names, cells, _("Ship class"), format=".1%")


def _columns() -> list[Column]:
    return [*(Column(_(label), ".3g") for label in ENCOUNTERS.values()), Column(_("All"), ".3g")]


def _cells(frequency: ByEncounter) -> tuple[float, ...]:
    return *frequency.parts, frequency.total
