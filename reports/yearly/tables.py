"""Breakdowns cut to a length that can be printed, and the annex that holds the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from django.utils.translation import gettext as _

from analysis.blocks import Block, Heading, Paragraph, Table, table_of
from analysis.statistics import TOLLS, Breakdown, Counts, Row
from reports.figures import breakdown_chart, breakdown_table
from reports.wording import fill, listing
from reports.yearly import casualties
from reports.yearly.scope import Scope, Section

#: The rows of a ranked table in the first part, and in the annex. The workbook has them all.
LEADING, MOST_ROWS = 6, 15
#: Every district of the country fits.
MOST_DISTRICTS = 64


def charts(scope: Scope, *dimensions: str) -> list[Block]:
    """The leading rows of each dimension that is recorded at all."""
    return [_chart(scope.by[key], LEADING) for key in dimensions if scope.is_recorded(key)]


def annex(scope: Scope, sections: Sequence[Section]) -> Section:
    """Each breakdown that `sections` did not print whole, and what else they had no room for."""
    blocks = [block for section in sections for block in section.details]
    if scope.has_few:
        return Section(blocks)
    printed = titles_in([block for section in sections for block in section.blocks])
    return Section(
        [*_breakdowns(scope, printed), *casualties.tolls(scope), *_under_headings(blocks)]
    )


def unprinted(scope: Scope, blocks: Sequence[Block]) -> list[Table]:
    """The whole breakdowns that the blocks lack, for the workbook."""
    printed = titles_in(blocks)
    return [breakdown_table(by) for by in scope.by.values() if by.dimension.title() not in printed]


def titles_in(blocks: Sequence[Block]) -> set[str]:
    return {table.title for block in blocks if (table := table_of(block))}


def _breakdowns(scope: Scope, printed: set[str]) -> Iterator[Block]:
    if absent := [by for key, by in scope.by.items() if not scope.is_recorded(key)]:
        sentence = _("Not recorded for any accident of this period: %(fields)s.")
        names = listing(str(by.dimension.label).lower() for by in absent)
        yield Paragraph(fill(sentence, fields=names))
    for key, by in scope.by.items():
        if scope.is_recorded(key) and by.dimension.title() not in printed:
            yield _chart(by, MOST_DISTRICTS if key == "district" else MOST_ROWS)


def _under_headings(blocks: list[Block]) -> list[Block]:
    if blocks and not isinstance(blocks[0], Heading):
        return [Heading(_("Other tables"), 2), *blocks]
    return blocks


def _chart(breakdown: Breakdown, most: int) -> Block:
    *rows, unknown = breakdown.rows
    if not breakdown.dimension.is_ranked or len(rows) <= most + 1:
        return breakdown_chart(breakdown)
    label = fill(_("All others (%(count)s)"), count=len(rows) - most)
    others = Row("others", label, _added([row.counts for row in rows[most:]]))
    in_order = replace(breakdown.dimension, is_ranked=False)
    chart = breakdown_chart(Breakdown(in_order, [*rows[:most], others, unknown], breakdown.total))
    title = fill(_("%(title)s: the first %(count)s"), title=chart.title, count=most)
    # The sum of the others has no bar, which would dwarf the rows that lead.
    [bars] = chart.series
    values = [None if n == most else value for n, value in enumerate(bars.values)]
    table = chart.table and replace(chart.table, title=title)
    return replace(chart, title=title, series=[replace(bars, values=values)], table=table)


def _added(counts: Sequence[Counts]) -> Counts:
    sums = {f.name: sum(getattr(c, f.name) or 0 for c in counts) for f in fields(Counts)}
    unknown: dict[str, Any] = {
        toll: None for toll in TOLLS if sums[f"{toll}_unknown"] == sums["accidents"]
    }
    return replace(Counts(**sums), **unknown)
