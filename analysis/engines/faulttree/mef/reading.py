"""Read an MEF file. What cannot be represented is refused by name and line, never skipped."""

from typing import Any

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.mef.expressions import Expressions
from analysis.engines.faulttree.model import FaultTree, PartError, parse_tree
from analysis.engines.xml_files import Element, parse_document

Fields = dict[str, Any]

_CONTAINERS = {"define-fault-tree", "define-component", "model-data"}
# What a reference calls each kind of definition.
_KINDS = {
    "define-gate": "gate",
    "define-basic-event": "basic-event",
    "define-house-event": "house-event",
    "define-CCF-group": "CCF-group",
}
_REFERENCES = {"event", "gate", "basic-event", "house-event"}


def read_mef(data: bytes, top: str | None = None) -> FaultTree:
    """The tree in a file. `top` is needed only if several gates could be the top."""
    root = parse_document(data)
    if root.tag != "opsa-mef":
        raise root.error(f"This is not an Open-PSA file: it starts with <{root.tag}>.")
    reader = _Reader(root)
    try:
        return parse_tree(reader.tree_fields(top))
    except PartError as error:
        raise reader.places.get(error.code, root).error(str(error)) from None


class _Reader:
    def __init__(self, root: Element) -> None:
        self.places: dict[str, Element] = {}
        self.kinds: dict[str, str] = {}
        self.trees = list(root.find_all("define-fault-tree"))
        self.parameters: dict[str, Element] = {}
        self._collect(root)
        self.expressions = Expressions(self.parameters)
        self.gates: dict[str, Fields] = {}
        self.events: list[Fields] = []
        self.groups: list[Fields] = []
        self._generated = 0
        readers = {
            "define-gate": self._read_gate,
            "define-basic-event": self._read_basic_event,
            "define-house-event": self._read_house_event,
            "define-CCF-group": self._read_group,
        }
        for element in [each for each in self.places.values() if each.tag in readers]:
            readers[element.tag](element)

    def _collect(self, container: Element) -> None:
        for element in container.content:
            if element.attributes.get("role", "public") != "public":
                raise element.unsupported(f'role="{element["role"]}"')
            if element.tag in _CONTAINERS:
                self._collect(element)
            elif element.tag == "define-parameter":
                _register(self.parameters, element)
            elif element.tag in _KINDS:
                self.kinds[_register(self.places, element)] = _KINDS[element.tag]
                for members in element.find_all("members"):
                    self.kinds |= {
                        _register(self.places, e): "basic-event" for e in members.content
                    }
            else:
                raise element.unsupported()

    def tree_fields(self, top: str | None) -> Fields:
        if not self.gates or not self.trees:
            raise ModelError("The file defines no fault tree with a gate.")
        top = top or _attributes(self.trees[0]).get("top") or self._only_top()
        fields = _described(self.trees[0], self.trees[0]["name"])
        if self.expressions.mission_time_hours is not None:
            fields["mission_time_hours"] = self.expressions.mission_time_hours
        parts = {"gates": list(self.gates.values()), "events": self.events}
        return fields | parts | {"top": top, "common_causes": self.groups}

    def _only_top(self) -> str:
        used = {code for gate in self.gates.values() for code in gate["inputs"]}
        # With no candidate the gates form a cycle, which the model will go on to name.
        tops = [code for code in self.gates if code not in used] or list(self.gates)[:1]
        if len(tops) > 1:
            names = ", ".join(tops[:10]) + (" and more" if len(tops) > 10 else "")
            raise self.places[tops[1]].error(f"Several gates could be the top: {names}.")
        return tops[0]

    def _read_gate(self, element: Element) -> None:
        self._add_gate(_described(element, element["name"]), element.only_child())

    def _add_gate(self, fields: Fields, formula: Element) -> None:
        code, tag = fields["code"], formula.tag
        self.gates[code] = fields
        if tag in _REFERENCES or tag == "constant":
            fields |= {"kind": "transfer", "inputs": [self._input(formula, code)]}
        elif tag in ("nand", "nor"):
            inner = Element(tag[1:], {}, formula.line, formula.children)
            fields |= {"kind": "not", "inputs": [self._input(inner, code)]}
        elif tag in ("and", "or", "not", "xor", "atleast"):
            inputs = [self._input(child, code) for child in formula.children]
            # Naming an input twice changes nothing in AND and OR, and real models do it.
            once = list(dict.fromkeys(inputs))
            fields |= {"kind": tag, "inputs": once if tag in ("and", "or") else inputs}
            if tag == "atleast":
                fields["minimum"] = formula["min"]
        else:
            raise formula.unsupported()

    def _input(self, formula: Element, gate: str) -> str:
        """The code of what a formula stands for; a nested formula becomes a gate of its own."""
        if formula.tag in _REFERENCES:
            return self._reference(formula, gate)
        code = gate
        while code in self.places:
            self._generated += 1
            code = f"{gate}-{self._generated}"
        self.places[code] = formula
        if formula.tag == "constant":
            self.events.append({"code": code, "kind": "house", "state": _state(formula)})
        else:
            self._add_gate({"code": code}, formula)
        return code

    def _reference(self, element: Element, gate: str) -> str:
        code, kind = element["name"], element.attributes.get("type", element.tag)
        if element.children:
            raise element.children[0].unsupported()
        if code not in self.kinds:
            raise element.error(f"Gate {gate} has the input {code}, which is not defined.")
        if kind not in ("event", self.kinds[code]):
            raise element.error(f"{code} is used as a {kind} but defined as a {self.kinds[code]}.")
        return code

    def _read_basic_event(self, element: Element) -> None:
        fields = _basic_event(element, element["name"])
        if element.content:
            fields |= self.expressions.event_fields(element.only_child())
        self.events.append(fields)

    def _read_house_event(self, element: Element) -> None:
        state = _state(element.only_child()) if element.content else False
        self.events.append(_described(element, element["name"]) | {"kind": "house", "state": state})

    def _read_group(self, element: Element) -> None:
        if element["model"] != "beta-factor":
            raise element.unsupported(f'The common-cause model "{element["model"]}"')
        tags = [child.tag.removesuffix("s") for child in element.content]
        if tags != ["member", "distribution", "factor"]:
            raise element.error("A beta-factor group needs members, a distribution and one factor.")
        members, distribution, factor = element.content
        factor = factor.only_child() if factor.tag == "factors" else factor
        codes = [member["name"] for member in members.content]
        chance = self.expressions.event_fields(distribution.only_child())
        self.events += [_basic_event(element, code, f"{code}-") | chance for code in codes]
        beta = self.expressions.value(factor.only_child())
        self.groups.append(_described(element, element["name"]) | {"members": codes, "beta": beta})


def _register(known: dict[str, Element], element: Element) -> str:
    if (name := element["name"]) in known:
        raise element.error(f"{name} is already defined on line {known[name].line}.")
    known[name] = element
    return name


def _state(element: Element) -> bool:
    if element.tag != "constant":
        raise element.unsupported()
    if element["value"] not in ("true", "false"):
        raise element.error(f"A constant is true or false, not {element['value']!r:.40}.")
    return element["value"] == "true"


def _attributes(element: Element) -> dict[str, str]:
    lists = element.find_all("attributes")
    return {each["name"]: each["value"] for found in lists for each in found.children}


def _described(element: Element, code: str, prefix: str = "") -> Fields:
    """With a prefix, the labels are those that a group keeps for one of its members."""
    attributes = _attributes(element)
    label = " ".join(word for each in element.find_all("label") for word in each.text.split())
    return {
        "code": code,
        "label": attributes.get(f"{prefix}label", "") if prefix else label,
        "label_bn": attributes.get(f"{prefix}label_bn", ""),
    }


def _basic_event(element: Element, code: str, prefix: str = "") -> Fields:
    attributes = _attributes(element)
    undeveloped = attributes.get(f"{prefix}flavor") == "undeveloped"
    return _described(element, code, prefix) | {
        "kind": "undeveloped" if undeveloped else "basic",
        "causes": attributes.get(f"{prefix}causes", "").split(),
    }
