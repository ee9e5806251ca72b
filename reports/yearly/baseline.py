"""The published figures of 1981-2018, beside the period's own."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.selection import Selection
from analysis import published
from analysis.blocks import BarChart, Bars, Block, Column, Heading, Paragraph, Table
from analysis.causes import cause_evidence
from analysis.diagrams.fault_tree import label_of
from analysis.engines import faulttree
from analysis.published import PublishedRow
from noupath.paths import FIXTURES
from reports.wording import fill, listing
from reports.yearly.scope import Scope, Section

LISTED_DISTRICTS = 10
REST = "the rest"
#: The top values as Quraishi (2019, chapter 6) prints them.
PRINTED = {"collision": 0.0239, "grounding": 0.0163}


def section(scope: Scope) -> Section:
    lead = fill(
        _(
            "From 1981 to 2018 the authorities recorded %(accidents)s accidents and more than "
            "%(deaths)s deaths (%(credit)s). Only totals were published. They stand here beside "
            "this report's counts and are never added to them."
        ),
        accidents=published.total_accidents(),
        deaths=published.total_deaths(),
        credit=published.CREDIT,
    )
    blocks = [Paragraph(lead), _types(scope), _districts(scope), _shares(), *_top_values()]
    return Section(blocks)


def _types(scope: Scope) -> BarChart:
    table = published.published_table("type")
    return _beside(scope, "type", _("Published accidents by type"), table.rows, table.note)


def _districts(scope: Scope) -> BarChart:
    table = published.published_table("district")
    rows, rest = table.rows[:LISTED_DISTRICTS], table.rows[LISTED_DISTRICTS:]
    count = sum(row.accidents or 0 for row in rest)
    rows.append(PublishedRow(REST, _("All other districts"), count, None))
    prone = listing(row.label for row in table.rows if row.is_accident_prone)
    note = fill(_("Marked there as accident-prone: %(districts)s."), districts=prone)
    title = _("Published accidents by district")
    return _beside(scope, "district", title, rows, f"{note} {table.note}")


def _beside(scope: Scope, by: str, title: str, rows: list[PublishedRow], note: str) -> BarChart:
    """A dash stands where the register has no such category."""
    ours = {category.key for category in DIMENSIONS[by].categories()}
    counts = {key: scope.by[by][key].accidents for key in ours}
    counts[REST] = scope.total.accidents - scope.by[by][UNKNOWN].accidents
    counts[REST] -= sum(counts.get(row.key, 0) for row in rows if row.key != REST)
    whole = published.total_accidents()
    if sum(counts.get(row.key, 0) for row in rows) < scope.total.accidents:
        note += " " + _("This report's total includes accidents that fit no row here.")
    table = Table(
        title,
        [
            Column(str(DIMENSIONS[by].label)),
            Column(_("Published, 1981–2018"), ",d"),
            Column(_("Share"), ".1%"),
            Column(_("This report"), ",d"),
        ],
        [
            [
                *(row.label, row.accidents, (row.accidents or 0) / whole),
                counts.get(row.key),
            ]
            for row in rows
        ],
        total=[_("Total"), whole, 1, scope.total.accidents],
        note=note,
    )
    bars = Bars(_("Published, 1981–2018"), [row.accidents for row in rows])
    return BarChart(title, [row.label for row in rows], [bars], horizontal=True, table=table)


def _shares() -> Table:
    rows: list[list[str | float | None]] = []
    notes = []
    for by in ("season", "route", "vessel-group", "length", "tonnage"):
        table, label = published.published_table(by), str(DIMENSIONS[by].label)
        rows += [[label, row.label, row.percent and row.percent / 100] for row in table.rows]
        notes.append(f"{label}: {table.note}")
    columns = [Column(_("By")), Column(_("Category")), Column(_("Share"), ".0%")]
    return Table(_("Other published shares"), columns, rows, note=" ".join(notes))


def _top_values() -> Iterator[Block]:
    """From the trees as they were published, whatever has been made of them since."""
    period = Selection([published.SOURCE], published.FIRST_YEAR, published.LAST_YEAR)
    rows: list[list[str | float]] = []
    for name, printed in PRINTED.items():
        tree = faulttree.parse_tree((FIXTURES / "trees" / f"{name}.json").read_bytes())
        evidence = cause_evidence(name, period)
        if evidence.total_weight:
            solver = faulttree.Solver(tree, evidence.probabilities(tree))
            values = [solver.probability(m) for m in ("exact", "rare-event", "gate-by-gate")]
            rows.append([label_of(tree), *values, printed])
    labels = [_("Exact"), _("Rare event"), _("Gate by gate"), _("As printed")]
    yield Heading(_("The published fault trees"), 2)
    yield Paragraph(
        _(
            "This report solves the trees exactly. The thesis worked gate by gate, which counts a "
            "cause twice where it stands under two gates, as negligence in watchkeeping does. For "
            "collisions that gives its 0.0236; its 0.0239 also carries a slip in one figure."
        )
    )
    yield Table(
        _("Top values for 1981–2018, by method"),
        [Column(_("Tree")), *(Column(label, ".4f") for label in labels)],
        rows,
    )
