"""Write a tree as MEF, keeping to the forms that SCRAM accepts."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.model import CommonCause, Event, FaultTree, Gate, Part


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
        if len(chances) == 1 and None not in chances:
            _write_group(body, group, members, tree)
        else:
            _spell_out_group(body, group, members, tree, tags)
    for gate in tree.gates:
        _write_gate(body, gate, tags)
    data = SubElement(root, "model-data")
    for event in events.values():
        _write_event(data, event, tree)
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
    if event.probability is not None:
        SubElement(parent, "float", value=repr(event.probability))
    elif event.rate_per_hour is not None:
        law = SubElement(parent, "exponential")
        SubElement(law, "float", value=repr(event.rate_per_hour))
        SubElement(law, "float", value=repr(tree.mission_time_hours))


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
    definition.set("model", "beta-factor")
    listed = SubElement(definition, "members")
    for member in members:
        SubElement(listed, "basic-event", name=member.code)
    _write_chance(SubElement(definition, "distribution"), members[0], tree)
    factor = SubElement(definition, "factor", level=str(len(members)))
    SubElement(factor, "float", value=repr(group.beta))


def _spell_out_group(
    parent: Element, group: CommonCause, members: list[Event], tree: FaultTree, tags: dict[str, str]
) -> None:
    """An MEF group has one probability. Unequal members each become "alone, or all together"."""
    chances = [chance for each in members if (chance := tree.probability_of(each)) is not None]
    if len(chances) < len(members):
        raise ModelError(f"Every member of group {group.code} needs a probability to be exported.")
    common = group.beta * min(chances)
    labels = {"code", "label", "label_bn"}
    _write_event(parent, Event(**group.model_dump(include=labels), probability=common), tree)
    tags[group.code] = "basic-event"
    for member, chance in zip(members, chances, strict=True):
        alone = f"{member.code}-alone"
        while alone in tags:
            alone += "_"
        tags |= {alone: "basic-event", member.code: "gate"}
        _write_event(parent, Event(code=alone, probability=chance - common), tree)
        gate = Gate(**member.model_dump(include=labels), kind="or", inputs=[alone, group.code])
        _write_gate(parent, gate, tags)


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
