from collections.abc import Callable, Iterator

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.engines.bayes import Network, Node, Solution, formats, solve
from analysis.engines.bayes.model import EVIDENCE_KEY
from analysis.engines.errors import ModelError
from analysis.engines.quantities import Quantity
from analysis.kinds.bayesian_network.learning import StoredNetwork, fill
from analysis.kinds.bayesian_network.names import names, orders
from analysis.kinds.bayesian_network.presenting import (
    conditions,
    present,
    preview,
    quick_solution,
    why_unknown,
)
from analysis.kinds.bayesian_network.tables import typed_tables
from analysis.workbench.kind import Exporter, Importer, Kind, Lever, Measure, Outcome, Page, Purpose
from analysis.workbench.problems import validate

MOST_HEADLINES = 4


def starter() -> StoredNetwork:
    """Its tables are blank, since any number in them would be made up."""
    good, poor, yes, no = _("good"), _("poor"), _("yes"), _("no")
    return StoredNetwork(
        nodes=[
            Node(code="visibility", label=_("Visibility"), states=[good, poor], adverse=poor),
            Node(
                code="collision",
                label=_("Collision"),
                states=[yes, no],
                adverse=yes,
                parents=["visibility"],
            ),
        ],
        target="collision",
    )


def calculate(network: StoredNetwork, seed: int) -> Outcome:
    return _outcome(network, solve(network))


def _outcome(network: StoredNetwork, solution: Solution) -> Outcome:
    results = {each.code: solution.scenarios.get(each.code) for each in network.scenarios}
    for node in network.nodes:
        found = dict(zip(node.states, solution.posteriors.get(node.code, []), strict=False))
        results |= {f"{node.code}.{state}": found.get(state) for state in node.states}
    return Outcome(results | {EVIDENCE_KEY: solution.evidence_probability}, solution)


def measures(network: StoredNetwork) -> list[Measure]:
    lead = network.by_code.get(network.target, network.nodes[-1])
    return [
        *(
            Measure(
                each.code,
                each.label or each.code,
                ".4g",
                headline=number < MOST_HEADLINES,
                quantity=Quantity.PROBABILITY,
            )
            for number, each in enumerate(network.scenarios)
        ),
        *(
            Measure(
                f"{node.code}.{state}",
                f"{node.name}: {state}",
                ".4g",
                not network.scenarios
                and node is lead
                and state == (node.adverse or node.states[0]),
                quantity=Quantity.PROBABILITY,
            )
            for node in network.nodes
            for state in node.states
        ),
        Measure(
            EVIDENCE_KEY,
            _("Probability of the evidence"),
            ".4g",
            bool(network.evidence),
            quantity=Quantity.PROBABILITY,
        ),
    ]


def _text(data: bytes) -> str:
    from accidents.importing.files.decoding import decode

    try:
        text, doubt = decode(data)
    except ValidationError:
        text, doubt = "", "unreadable"
    if doubt:
        raise ModelError(_("This file is not Unicode text. Save it as UTF-8."))
    return text


def _reader(
    read: Callable[[bytes], Network],
) -> Callable[["File[bytes]", StoredNetwork | None], StoredNetwork]:
    def read_into(file: "File[bytes]", old: StoredNetwork | None) -> StoredNetwork:
        data = read(file.read()).model_dump()
        if old:  # keep what no such file can hold
            data |= old.model_dump(include={"target", "scenarios", "evidence", "accidents"})
            for node in data["nodes"]:
                if (was := old.by_code.get(node["code"])) and was.adverse in node["states"]:
                    node["adverse"] = was.adverse
        return validate(StoredNetwork, data)

    return read_into


def levers(network: Network) -> Iterator[Lever]:
    """A state's probability is scaled in every row of its node's table."""
    for node in network.nodes:
        for state in node.states:
            label = _("How often “%(node)s” is “%(state)s”") % {"node": node.name, "state": state}
            yield Lever(f"nodes.code={node.code}.factors.{state}", label, is_factor=True)


KIND = Kind[StoredNetwork](
    key="bayesian-network",
    label=gettext_lazy("Bayesian network"),
    summary=gettext_lazy("How weather, crew and equipment together make an accident more likely."),
    purpose=Purpose.CAUSES,
    inputs=StoredNetwork,
    calculate=calculate,
    measures=measures,
    output=Solution,
    present=present,
    names=names,
    orders=orders,
    starter=starter,
    fill=fill,
    preview=preview,
    glance=lambda network: _outcome(network, quick_solution(network)).results,
    conditions=conditions,
    why_unknown=why_unknown,
    tables=typed_tables,
    levers=levers,
    importers=[
        Importer("BIF", [".bif"], _reader(lambda data: formats.read_bif(_text(data)))),
        Importer("Hugin NET", [".net"], _reader(lambda data: formats.read_hugin(_text(data)))),
        Importer("GeNIe XDSL", [".xdsl"], _reader(formats.read_xdsl)),
    ],
    exporters=[Exporter("bif", "BIF", ".bif", "text/plain; charset=utf-8", formats.write_bif)],
    pages=[Page(gettext_lazy("Evidence"), "analysis:bayesian-network:evidence")],
    editor="analysis:bayesian-network:nodes",
)
