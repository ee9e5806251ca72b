"""Write a tree as MEF, keeping to the forms that SCRAM accepts."""

from collections.abc import Mapping
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import formulas
from analysis.engines.faulttree.commoncause import shares
from analysis.engines.faulttree.formulas import MISSION_TIME, Call, Formula
from analysis.engines.faulttree.model import (
    HOURS_IN_YEAR,
    CommonCause,
    Event,
    FaultTree,
    Gate,
    Part,
)


def write_mef(tree: FaultTree, probabilities: Mapping[str, float] | None = None) -> bytes:
    """The tree as UTF-8 XML. `probabilities` replace or supply those of its events."""
    tree = tree.with_probabilities(probabilities or {})
    events = {event.code: event for event in tree.events}
    tags = {gate.code: "gate" for gate in tree.gates}
    tags |= {e.code: "house-event" if e.kind == "house" else "basic-event" for e in tree.events}
    root = Element("opsa-mef")
    body = _define(root, "fault-tree", tree, {"top": tree.top})
    for group in tree.common_causes:
        members = [events.pop(code) for code in group.members]
        chances = {tree.probability_of(member) for member in members}
        if len(chances) == 1 and None not in chances and len({m.formula for m in members}) == 1:
            _write_group(body, group, members, tree)
        else:
            _spell_out_group(body, group, members, tree, tags)
    for gate in tree.gates:
        _write_gate(body, gate, tags)
    data = SubElement(root, "model-data")
    for event in events.values():
        _write_event(data, event, tree)
    for code, formula in tree.parameter_formulas().items():
        _write_formula(SubElement(data, "define-parameter", name=code), formula, tree)
    if root.find(f".//parameter[@name='{MISSION_TIME}']") is not None:
        hours = SubElement(data, "define-parameter", name=MISSION_TIME, unit="hours")
        _write_formula(hours, tree.mission_time_hours, tree)
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def _write_gate(parent: Element, gate: Gate, tags: dict[str, str]) -> None:
    formula = _define(parent, "gate", gate, {})
    # SCRAM refuses a connective with one input, and an at-least that is really an AND or an OR.
    kind = {1: "or", len(gate.inputs): "and"}.get(gate.minimum or 0, gate.kind)
    if kind == "atleast":
        formula = SubElement(formula, kind, min=str(gate.minimum))
    elif kind == "not" or len(gate.inputs) > 1:
        formula = SubElement(formula, kind)
    for code in gate.inputs:
        SubElement(formula, tags[code], name=code)


def _write_event(parent: Element, event: Event, tree: FaultTree) -> None:
    if event.kind == "house":
        definition = _define(parent, "house-event", event, {})
        SubElement(definition, "constant", value="true" if event.state else "false")
    else:
        _write_chance(_define(parent, "basic-event", event, _notes(event)), event, tree)


def _write_chance(parent: Element, event: Event, tree: FaultTree) -> None:
    if event.formula:
        _write_formula(parent, formulas.parse(event.formula), tree)
    elif event.probability is not None:
        SubElement(parent, "float", value=repr(event.probability))
    elif event.rate_per_hour is not None:
        law = SubElement(parent, "exponential")
        SubElement(law, "float", value=repr(event.rate_per_hour))
        SubElement(law, "float", value=repr(tree.mission_time_hours))


def _write_formula(parent: Element, formula: Formula, tree: FaultTree) -> None:
    if isinstance(formula, Call):
        holder = call = SubElement(parent, formula.function)
        for position, argument in enumerate(formula.arguments):
            if formula.function == "histogram" and position % 2:
                holder = SubElement(call, "bin")
            _write_formula(holder, argument, tree)
    elif formula == MISSION_TIME and tree.mission_time_hours == HOURS_IN_YEAR:
        SubElement(parent, MISSION_TIME)  # other programs take it for a year, unless told
    elif isinstance(formula, str):
        SubElement(parent, "parameter", name=formula)
    else:
        SubElement(parent, "float", value=repr(formula))


def _write_group(
    parent: Element, group: CommonCause, members: list[Event], tree: FaultTree
) -> None:
    # Members have no definitions of their own, so the group carries their descriptions.
    notes = {
        f"{member.code}-{name}": value
        for member in members
        for name, value in {
            "label": member.label,
            "label_bn": member.label_bn,
            **_notes(member),
        }.items()
    }
    definition = _define(parent, "CCF-group", group, notes)
    definition.set("model", group.model)
    listed = SubElement(definition, "members")
    for member in members:
        SubElement(listed, "basic-event", name=member.code)
    _write_chance(SubElement(definition, "distribution"), members[0], tree)
    factors = definition if group.model == "beta-factor" else SubElement(definition, "factors")
    for level, text in zip(group.levels, group.formulas, strict=True):
        _write_formula(SubElement(factors, "factor", level=str(level)), formulas.parse(text), tree)


def _spell_out_group(
    parent: Element, group: CommonCause, members: list[Event], tree: FaultTree, tags: dict[str, str]
) -> None:
    """An MEF group has one probability. Unequal members each become "alone, or all together"."""
    chances = [chance for each in members if (chance := tree.probability_of(each)) is not None]
    if len(chances) < len(members):
        raise ModelError(f"Every member of group {group.code} needs a probability to be exported.")
    factors = tree.factors_of(group, tree.parameter_values())
    lost, by_size = shares(group.model, len(members), factors)

    def add(stem: str, probability: float, **labels: Any) -> str:
        while stem in tags:
            stem += "_"
        tags[stem] = "basic-event"
        _write_event(parent, Event(code=stem, probability=probability, **labels), tree)
        return stem

    labels = group.model_dump(include={"label", "label_bn"})
    common = {}
    for code, together in group.common_events().items():
        stem = code if code == group.code else "-".join((group.code, *together))
        common[add(stem, by_size[len(together)] * min(chances), **labels)] = together
    for member, chance in zip(members, chances, strict=True):
        tags[member.code] = "gate"
        inputs = [add(f"{member.code}-alone", chance - lost * min(chances))]
        inputs += [code for code, together in common.items() if member.code in together]
        named = member.model_dump(include={"code", "label", "label_bn"})
        _write_gate(parent, Gate(**named, kind="or", inputs=inputs), tags)


def _notes(event: Event) -> dict[str, str]:
    flavor = "undeveloped" if event.kind == "undeveloped" else ""
    return {"flavor": flavor, "causes": " ".join(event.causes)}


def _define(parent: Element, what: str, part: Part, notes: dict[str, str]) -> Element:
    definition = SubElement(parent, f"define-{what}", name=part.code)
    if label := " ".join(part.label.split()):
        SubElement(definition, "label").text = label
    notes = {"label_bn": part.label_bn, **notes}
    if notes := {name: " ".join(value.split()) for name, value in notes.items() if value.strip()}:
        attributes = SubElement(definition, "attributes")
        for name, value in notes.items():
            SubElement(attributes, "attribute", name=name, value=value)
    return definition
