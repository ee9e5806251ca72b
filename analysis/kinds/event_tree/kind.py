from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Axis, Block, Column, LineChart, Note, Series, Table
from analysis.diagrams.event_tree import draw_event_tree
from analysis.engines.assessment.event_tree import Branch, EventTree, Solution, solve
from analysis.engines.quantities import Quantity
from analysis.workbench.kind import Kind, Measure, Outcome, Purpose
from analysis.workbench.names import Name, named


def starter() -> EventTree:
    return EventTree(
        initiating_event=_("Collision"),
        frequency=1,
        branches=[
            Branch(code="sinks", label=_("A vessel sinks"), probability=0.5),
            Branch(code="afloat", label=_("Both stay afloat")),
        ],
    )


def calculate(tree: EventTree, seed: int) -> Outcome:
    solution = solve(tree)
    deaths, loss = solution.deaths_an_event, solution.loss_an_event
    results = {
        "frequency": tree.frequency,
        "deaths_a_year": None if deaths is None else deaths * tree.frequency,
        "loss_a_year": None if loss is None else loss * tree.frequency,
        "deaths_an_event": deaths,
        "loss_an_event": loss,
        **{f"frequency_of_{code}": each.frequency for code, each in solution.branches.items()},
    }
    return Outcome(results, solution)


def measures(tree: EventTree) -> list[Measure]:
    money = {"currency": tree.currency}
    has_losses = any(branch.loss is not None for branch in tree.branches)
    return [
        Measure(
            "frequency",
            _("Initiating events a year"),
            ",.4g",
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "deaths_a_year",
            _("Expected deaths a year"),
            ",.4g",
            headline=True,
            quantity=Quantity.DEATHS_A_YEAR,
        ),
        Measure(
            "loss_a_year",
            _("Expected loss a year (%(currency)s)") % money,
            ",d",
            has_losses,
            quantity=Quantity.MONEY_A_YEAR,
        ),
        Measure(
            "deaths_an_event",
            _("Expected deaths an event"),
            ",.4g",
            headline=True,
            quantity=Quantity.DEATHS_AN_ACCIDENT,
        ),
        Measure(
            "loss_an_event",
            _("Expected loss an event (%(currency)s)") % money,
            ",d",
            quantity=Quantity.MONEY_AN_ACCIDENT,
        ),
        *(
            Measure(
                f"frequency_of_{b.code}",
                _("%(branch)s, a year") % {"branch": b.label},
                quantity=Quantity.ACCIDENTS_A_YEAR,
            )
            for b in tree.branches
        ),
    ]


def unused_by(tree: EventTree, key: str) -> list[str]:
    return {"frequency": ["branches"]}.get(key, ["frequency"] * key.endswith("_an_event"))


def why_unknown(tree: EventTree) -> str:
    after = tree.following()
    ends = [b.label for b in tree.branches if b.code not in after and None in (b.deaths, b.loss)]
    sentence = _("These ends lack their deaths or their loss: %(ends)s.")
    return sentence % {"ends": "; ".join(ends)} if ends else ""


def present(tree: EventTree, solution: Solution) -> list[Block]:
    blocks: list[Block] = [draw_event_tree(tree, solution), _ends(tree, solution)]
    if solution.deaths_an_event is None:
        blocks.append(Note(_("Give the deaths at every end, even 0, to get the expected deaths.")))
    if any(frequency for _toll, frequency in solution.fn_curve):
        blocks.append(
            LineChart(
                _("How often N or more people die"),
                [Series(_("This tree"), solution.fn_curve, "steps")],
                Axis(_("Deaths, N"), log=True),
                Axis(_("Accidents a year"), ".3g", log=True),
            )
        )
    return blocks


def _ends(tree: EventTree, solution: Solution) -> Table:
    branches = {branch.code: branch for branch in tree.branches}

    def route(code: str) -> str:
        branch = branches[code]
        return f"{route(branch.follows)} › {branch.label}" if branch.follows else branch.label

    def yearly(amount: float | None, frequency: float) -> float | None:
        return None if amount is None else amount * frequency

    amounts = [(Column(_("Deaths a year"), ",.4g"), "deaths", solution.deaths_an_event)]
    if any(branch.loss is not None for branch in tree.branches):
        label = _("Loss a year (%(currency)s)") % {"currency": tree.currency}
        amounts.append((Column(label, ",d"), "loss", solution.loss_an_event))
    return Table(
        _("How it can end"),
        [
            Column(_("Sequence")),
            Column(_("Probability"), ".3g"),
            Column(_("Times a year"), ".3g"),
            *(column for column, _name, _mean in amounts),
        ],
        [
            [
                route(code),
                end.share,
                end.frequency,
                *(yearly(getattr(branches[code], name), end.frequency) for _c, name, _m in amounts),
            ]
            for code, end in solution.branches.items()
            if end.is_end
        ],
        total=[_("All"), 1, tree.frequency, *(yearly(m, tree.frequency) for _c, _n, m in amounts)],
    )


def names(data: Any) -> Iterator[Name]:
    return named(data, "branch", defined=["branches.*.code"], used=["branches.*.follows"])


KIND = Kind(
    key="event-tree",
    label=gettext_lazy("Event tree"),
    summary=gettext_lazy("The ways in which an accident can end, and how often each one does."),
    purpose=Purpose.CONSEQUENCES,
    inputs=EventTree,
    calculate=calculate,
    measures=measures,
    output=Solution,
    present=present,
    names=names,
    starter=starter,
    starter_assumed=["frequency", "branches.0.probability"],
    glance=lambda tree: calculate(tree, 0).results,
    unused_by=unused_by,
    why_unknown=why_unknown,
    preview=lambda tree: [draw_event_tree(tree, solve(tree))],
)
