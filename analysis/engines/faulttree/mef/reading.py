"""Read MEF files. What cannot be represented is refused by name and line, never skipped."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.commoncause import GROUP_MODELS, levels
from analysis.engines.faulttree.mef.expressions import Expressions, truth
from analysis.engines.faulttree.mef.files import joined
from analysis.engines.faulttree.mef.names import Definition, Names, Scope
from analysis.engines.faulttree.model import FaultTree, PartError, parse_tree
from analysis.engines.xml_files import Element

Fields = dict[str, Any]

_KINDS = {"define-gate", "define-basic-event", "define-house-event", "define-CCF-group"}
_REFERENCES = {"event", "gate", "basic-event", "house-event"}


def read_mef(data: bytes, top: str | None = None) -> FaultTree:
    """The tree in a file. `top` is needed only if several gates could be the top."""
    return read_mef_files({"": data}, top)


def read_mef_files(files: Mapping[str, bytes], top: str | None = None) -> FaultTree:
    """The tree that these files, by their names, define together."""
    roots = joined(files)
    reader = _Reader(roots)
    try:
        return parse_tree(reader.tree_fields(top))
    except PartError as error:
        raise reader.places.get(error.code, roots[0]).error(str(error)) from None


class _Reader:
    def __init__(self, roots: list[Element]) -> None:
        self.trees: list[Element] = []
        self.names, self.parameters = Names(), Names()
        for root in roots:
            self._collect(root, (), is_private=False)
        self.names.settle_codes()
        self.parameters.settle_codes()
        self.places = {each.code: each.element for each in self.names.definitions}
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
        for each in self.names.definitions:
            if each.element.tag in readers:
                readers[each.element.tag](each)

    def _collect(self, container: Element, scope: Scope, is_private: bool) -> None:
        for element in container.content:
            role = element.attributes.get("role", "private" if is_private else "public")
            if role not in ("public", "private") or (role == "private" and not scope):
                raise element.unsupported(f'role="{role}"')
            private, kind = role == "private", element.tag.removeprefix("define-")
            if kind in ("fault-tree", "component"):
                self.trees += [element] * (kind == "fault-tree")
                self._collect(element, (*scope, element["name"]), private)
            elif kind == "model-data":
                self._collect(element, scope, private)
            elif element.tag == "define-parameter":
                self.parameters.define(element, kind, scope, private)
            elif element.tag in _KINDS:
                self.names.define(element, kind, scope, private)
                for member in (e for each in element.find_all("members") for e in each.content):
                    if member.tag not in ("basic-event", "event"):
                        raise member.unsupported()
                    self.names.define(member, "basic-event", scope, private)
            else:
                raise element.unsupported()

    def tree_fields(self, top: str | None) -> Fields:
        if not self.gates or not self.trees:
            raise ModelError("The file defines no fault tree with a gate.")
        top = top or _attributes(self.trees[0]).get("top") or self._only_top()
        if top not in self.gates and (named := self.names.find(top, ())):
            top = named.code
        homes = [each.scope[:1] for each in self.names.definitions if each.code == top]
        tree = next((each for each in self.trees if (each["name"],) in homes), self.trees[0])
        fields = _described(tree, tree["name"]) | self.expressions.tree_fields()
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

    def _read_gate(self, gate: Definition) -> None:
        self._add_gate(_described(gate.element, gate.code), gate.element.only_child(), gate.scope)

    def _add_gate(self, fields: Fields, formula: Element, scope: Scope) -> None:
        code, tag = fields["code"], formula.tag
        self.gates[code] = fields
        if tag in _REFERENCES or tag in ("constant", "bool"):
            fields |= {"kind": "transfer", "inputs": [self._input(formula, code, scope)]}
        elif tag in ("nand", "nor"):
            inner = replace(formula, tag=tag[1:])
            fields |= {"kind": "not", "inputs": [self._input(inner, code, scope)]}
        elif tag in ("and", "or", "not", "xor", "atleast"):
            inputs = [self._input(child, code, scope) for child in formula.children]
            # Naming an input twice changes nothing in AND and OR, and real models do it.
            once = list(dict.fromkeys(inputs))
            fields |= {"kind": tag, "inputs": once if tag in ("and", "or") else inputs}
            if tag == "atleast":
                fields["minimum"] = formula["min"]
        else:
            raise formula.unsupported()

    def _input(self, formula: Element, gate: str, scope: Scope) -> str:
        """The code of what a formula stands for; a nested formula becomes a gate of its own."""
        if formula.tag in _REFERENCES:
            return self._reference(formula, gate, scope)
        code = gate
        while code in self.places:
            self._generated += 1
            code = f"{gate}-{self._generated}"
        self.places[code] = formula
        if formula.tag in ("constant", "bool"):
            self.events.append({"code": code, "kind": "house", "state": _state(formula)})
        else:
            self._add_gate({"code": code}, formula, scope)
        return code

    def _reference(self, element: Element, gate: str, scope: Scope) -> str:
        name, kind = element["name"], element.attributes.get("type", element.tag)
        if element.children:
            raise element.children[0].unsupported()
        if not (found := self.names.find(name, scope)):
            why = self.names.why_not_found(name)
            raise element.error(f"Gate {gate} has the input {name}, which {why}.")
        if kind not in ("event", found.kind):
            raise element.error(f"{name} is used as a {kind} but defined as a {found.kind}.")
        return found.code

    def _read_basic_event(self, event: Definition) -> None:
        self.events.append(fields := _basic_event(event.element, event.code))
        if event.element.content:
            formula = self.expressions.read(event.element.only_child(), event.scope)
            self.expressions.give(fields, formula)

    def _read_house_event(self, event: Definition) -> None:
        state = _state(event.element.only_child()) if event.element.content else False
        fields = {"kind": "house", "state": state}
        self.events.append(_described(event.element, event.code) | fields)

    def _read_group(self, group: Definition) -> None:
        element, scope, expressions = group.element, group.scope, self.expressions
        if (model := element["model"]) not in GROUP_MODELS:
            raise element.unsupported(f'The common-cause model "{model}"')
        tags = [child.tag.removesuffix("s") for child in element.content]
        if tags != ["member", "distribution", "factor"]:
            raise element.error("A common-cause group needs members, a distribution and factors.")
        members, distribution, listed = element.content
        chance = expressions.shared(expressions.read(distribution.only_child(), scope), group.code)
        codes = [self._reference(member, group.code, scope) for member in members.content]
        for code, member in zip(codes, members.content, strict=True):
            self.events.append(event := _basic_event(element, code, f"{member['name']}-"))
            expressions.give(event, chance)
        ordered = _by_level(listed, model, len(codes))
        factors = [expressions.read(each.only_child(), scope) for each in ordered]
        fields: Fields = {"members": codes, "model": model}
        if model == "beta-factor" and len(factors) == 1 and not expressions.is_kept(factors[0]):
            fields["beta"] = expressions.value(factors[0])
        else:
            fields["factors"] = [expressions.text(factor) for factor in factors]
        self.groups.append(_described(element, group.code) | fields)


def _by_level(listed: Element, model: str, members: int) -> list[Element]:
    """A group's factors in order. One that states no level follows the one before it."""
    factors = listed.content if listed.tag == "factors" else [listed]
    if model == "beta-factor":
        return factors
    wanted = levels(model, members, len(factors))
    found, level = {}, wanted.start - 1
    for factor in factors:
        if factor.tag != "factor":
            raise factor.unsupported()
        stated = factor.attributes.get("level", str(level + 1)).strip()
        level = next((each for each in wanted if str(each) == stated), 0)
        if not level or level in found:
            raise factor.error(f"The levels of {model} must run from {wanted.start}, once each.")
        found[level] = factor
    return [found[level] for level in wanted]


def _state(element: Element) -> bool:
    if element.tag not in ("constant", "bool"):
        raise element.unsupported()
    return truth(element)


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
