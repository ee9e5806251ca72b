"""A network's tables as a reader expects them: a column for each parent and for each state."""

from django.utils.translation import gettext as _

from analysis.blocks import Block, Column, Heading, Table
from analysis.blocks.tables import Row
from analysis.engines.bayes import Network, Node
from analysis.engines.bayes.tables import full_tables

MOST_ROWS = 200


def headings(network: Network, node: Node) -> list[str]:
    """Of the columns that name a typed row."""
    if node.method == "weighted-sum":
        return [_("Parent"), _("Its state")]
    return [network.by_code[code].name for code in node.parents]


def row_names(network: Network, node: Node, given: tuple[str, ...] | list[str]) -> list[str]:
    if node.method == "weighted-sum":
        return [network.by_code[given[0]].name, given[1]]
    return list(given)


def typed_tables(network: Network) -> dict[str, Table]:
    found = {}
    for code, rows in network.tables.items():
        node = network.by_code[code]
        found[f"tables.{code}"] = _table(
            node,
            headings(network, node),
            [[*row_names(network, node, row.given), *row.probabilities] for row in rows],
        )
    return found


def derived_tables(network: Network) -> list[Block]:
    """Those that differ from what was typed: weighted, learnt or scaled."""
    blocks: list[Block] = []
    for code, table in full_tables(network).items():
        node = network.by_code[code]
        is_scaled = any(factor != 1 for factor in node.factors.values())
        if node.method == "table" and not is_scaled:
            continue
        rows = [
            [*given, *row] for given, row in zip(network.combinations(node), table, strict=True)
        ]
        notes, extra = [], []
        if node.method == "register":
            extra = [Column(_("Records"), ",d")]
            rows = [[*row, sum(n)] for row, n in zip(rows, network.counts[code], strict=True)]
            notes.append(_("Learnt from the register. A row with no records is only a guess."))
        if is_scaled:
            factors = [f"{state} × {f:g}" for state, f in node.factors.items() if f != 1]
            notes.append(_("Scaled: %(factors)s.") % {"factors": ", ".join(factors)})
        if len(rows) > MOST_ROWS:
            notes.append(_("The BIF file holds the rows that are left out here."))
        parents = [network.by_code[parent].name for parent in node.parents]
        blocks.append(_table(node, parents, rows[:MOST_ROWS], ".4g", extra, " ".join(notes)))  # type: ignore[arg-type]
    return [Heading(_("Tables that were worked out")), *blocks] if blocks else []


def _table(
    node: Node,
    names: list[str],
    rows: list[Row],
    format: str = ".12g",
    extra: list[Column] | None = None,
    note: str = "",
) -> Table:
    columns = [*map(Column, names), *(Column(state, format) for state in node.states)]
    title = _("Probabilities of “%(node)s”") % {"node": node.name}
    return Table(title, [*columns, *(extra or [])], rows, note=note)
