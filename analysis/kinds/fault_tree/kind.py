from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from analysis.blocks import Block
from analysis.diagrams.fault_tree import label_of
from analysis.diagrams.tree_tables import top_value_note
from analysis.engines.faulttree.formulas import with_word, words_in
from analysis.kinds.fault_tree import conditions, presenting, register, solving, starting
from analysis.kinds.fault_tree.briefing import brief
from analysis.kinds.fault_tree.schema import KEY, TreeInputs
from analysis.kinds.fault_tree.sketch import solved
from analysis.kinds.fault_tree.viewport import Viewport
from analysis.workbench.kind import Exporter, Importer, Kind, Lever, Page, Purpose
from analysis.workbench.names import Name, named


def preview(inputs: TreeInputs) -> list[Block]:
    found, top = solved(inputs), inputs.tree.top
    drawing = Viewport(inputs.tree, top, top).draw(found.probabilities)
    return [*found.warnings, drawing, *[top_value_note()] * bool(inputs.basis)]


def glance(inputs: TreeInputs) -> dict[str, float | None]:
    if not (solver := solved(inputs).solver):
        return {}
    results: dict[str, float | None] = {"probability": solver.probability(inputs.method)}
    if inputs.basis:
        results |= solving.rates(solver, inputs.method, inputs.basis)
    return results


def levers(inputs: TreeInputs) -> Iterator[Lever]:
    for option in inputs.options:
        if not option.in_force:
            label = _("Put into force: %(option)s") % {"option": label_of(option)}
            yield Lever(f"options.code={option.code}.in_force", label, is_switch=True)
    for event in sorted(inputs.tree.events, key=label_of):
        if event.kind != "house" and not event.formula:
            number = "probability" if event.rate_per_hour is None else "rate_per_hour"
            yield Lever(f"tree.events.code={event.code}.{number}", label_of(event))


def is_mef(start: bytes) -> bool:
    return b"opsa-mef" in start.replace(b"\0", b"")  # UTF-16 too


def names(data: Any) -> Iterator[Name]:
    yield from named(
        data,
        "part",
        defined=[f"tree.{table}.*.code" for table in ("gates", "events", "common_causes")],
        used=["tree.top", "tree.gates.*.inputs.*", "tree.common_causes.*.members.*"],
        keyed=["options.*.factors"],
    )
    yield from named(data, "option", defined=["options.*.code"])
    yield from named(data, "parameter", defined=["tree.parameters.*.code"])
    texts = ["tree.events.*.formula", "tree.parameters.*.formula", "tree.common_causes.*.factors.*"]
    for formula in named(data, "parameter", used=texts):
        for position, word in enumerate(words_in(formula.text)):
            yield formula._replace(text=word, rewrite=partial(with_word, position))


KIND = Kind(
    key=KEY,
    label=_("Fault tree"),
    summary=_("Which causes lead to an accident, which matter most, and what would help."),
    purpose=Purpose.CAUSES,
    inputs=TreeInputs,
    fill=register.fill,
    calculate=solving.calculate,
    measures=solving.measures,
    output=solving.Findings,
    present=presenting.present,
    names=names,
    starter=starting.empty_tree,
    preview=preview,
    brief=brief,
    glance=glance,
    conditions=conditions.conditions,
    objections=conditions.objections,
    importers=[
        Importer(
            _("Open-PSA model"),
            [".xml", ".opsa"],
            starting.import_mef,
            is_mef,
            is_compact=True,
            read_several=starting.import_mef_files,
        )
    ],
    exporters=[Exporter("mef", _("Open-PSA XML"), ".xml", "application/xml", starting.export_mef)],
    pages=[
        Page(_("Accidents"), "analysis:fault-tree:accidents"),
        Page(_("What if"), "analysis:fault-tree:options"),
    ],
    editor="analysis:fault-tree:editor",
    new_page="analysis:fault-tree:new",
    levers=levers,
    unused_by=solving.unused_by,
    is_random=True,
)
