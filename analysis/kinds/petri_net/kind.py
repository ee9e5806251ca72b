from collections.abc import Iterator, Mapping
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.diagrams.petri_net import draw_net
from analysis.engines.errors import LimitError
from analysis.engines.petri import Arc, Net, Place, Solution, Transition, solve
from analysis.engines.petri.model import ABSORPTION, MARKINGS, PATH_SUM
from analysis.engines.petri.pnml import read_pnml, write_pnml
from analysis.engines.quantities import Quantity
from analysis.kinds.petri_net.presenting import present
from analysis.workbench.kind import Exporter, Importer, Kind, Measure, Outcome, Page, Purpose
from analysis.workbench.names import Name, named
from analysis.workbench.problems import validate

MOST_HEADLINE_CASES = 3
MOST_PARTS_AT_A_GLANCE = 150


def starter() -> Net:
    steps = [("danger", "missed"), ("missed", "collision"), ("danger", "seen"), ("seen", "safe")]
    return Net(
        goal="collision",
        places=[
            Place(code="danger", label=_("On a collision course"), tokens=1),
            Place(code="collision", label=_("Collision")),
            Place(code="safe", label=_("Avoided")),
        ],
        transitions=[
            Transition(code="missed", label=_("Not seen in time"), probability=0.5),
            Transition(code="seen", label=_("Seen in time")),
        ],
        arcs=[Arc(source=source, target=target) for source, target in steps],
    )


def _reported(net: Net) -> list[tuple[str, str, str, str, str]]:
    """The keys of each path sum and absorption, their name, and the case or part they are of."""
    goal = net.by_code[net.goal].name if net.goal else ""
    return [
        *((c, f"{c}_{ABSORPTION}", name, c, "") for c, name in net.case_names().items()),
        *[(PATH_SUM, ABSORPTION, goal, "", net.goal)] * bool(net.goal),
        *(
            (f"{code}.{PATH_SUM}", f"{code}.{ABSORPTION}", net.by_code[code].name, "", code)
            for code in net.reported
        ),
    ]


def calculate(net: Net, seed: int) -> Outcome:
    solution = solve(net)
    results: dict[str, float | None] = {}
    for path_sum, absorption, _name, case, part in _reported(net):
        chance = solution.cases[case] if case else solution.chances[part]
        results |= {path_sum: chance.path_sum, absorption: chance.absorption}
    return Outcome(results | {MARKINGS: solution.reachability.markings}, solution)


def glance(net: Net) -> Mapping[str, float | None]:
    if len(net.by_code) > MOST_PARTS_AT_A_GLANCE or sum(p.tokens for p in net.places) > 2:
        raise LimitError("The net may have too many markings for a page.")
    return calculate(net, 0).results


def measures(net: Net) -> list[Measure]:
    found, headlines = [], min(len(net.case_names()), MOST_HEADLINE_CASES) or 1
    for number, (path_sum, absorption, name, _case, _part) in enumerate(_reported(net)):
        named, is_headline = {"name": name}, number < headlines
        found += [
            Measure(
                path_sum,
                _("%(name)s: path sum") % named,
                ".4g",
                is_headline,
                quantity=Quantity.PROBABILITY,
            ),
            Measure(
                absorption,
                _("%(name)s: absorption") % named,
                ".4g",
                is_headline,
                quantity=Quantity.PROBABILITY,
            ),
        ]
    return [
        *found,
        Measure(
            MARKINGS, _("Markings that can be reached"), ",d", not found, quantity=Quantity.COUNT
        ),
    ]


def _read(file: "File[bytes]", old: Net | None) -> Net:
    """Another program drops what only Noupath writes, so the model keeps its own."""
    net = read_pnml(file.read())
    if not old or net.goal or any(t.probability is not None for t in net.transitions):
        return net
    data = net.model_dump() | old.model_dump(include={"goal", "reported", "cases"})
    for each in data["transitions"]:
        if isinstance(was := old.by_code.get(each["code"]), Transition):
            each |= was.model_dump(include={"probability", "same_as"})
    return validate(Net, data)


def names(data: Any) -> Iterator[Name]:
    used = ["goal", "reported.*", "arcs.*.source", "arcs.*.target"]
    used += ["transitions.*.same_as", "cases.*.transition"]
    yield from named(data, "part", defined=["places.*.code", "transitions.*.code"], used=used)
    yield from named(data, "case", defined=["cases.*.code"])


KIND = Kind(
    key="petri-net",
    label=gettext_lazy("Petri net"),
    summary=gettext_lazy(
        "The steps from danger to an accident, and the chance of taking them all."
    ),
    purpose=Purpose.CAUSES,
    inputs=Net,
    calculate=calculate,
    measures=measures,
    output=Solution,
    present=present,
    names=names,
    starter=starter,
    glance=glance,
    preview=lambda net: [draw_net(net)],
    importers=[
        Importer("PNML", [".pnml"], _read),
        Importer("PNML", [".xml"], _read, lambda start: b"<pnml" in start.replace(b"\0", b"")),
    ],
    exporters=[Exporter("pnml", "PNML", ".pnml", "application/xml", write_pnml)],
    pages=[Page(gettext_lazy("Token game"), "analysis:petri-net:game")],
)
