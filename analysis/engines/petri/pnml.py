"""Place/transition nets in PNML (ISO/IEC 15909-2), with the inhibitor arcs that most tools add.

Probabilities, the goal and the cases have no place in the standard, so they go in <toolspecific>.
"""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from analysis.engines.keys import LONGEST_LABEL, keys_for, reading
from analysis.engines.petri.model import Arc, Net, Place, Transition
from analysis.engines.petri.weights import settings_of, with_weights
from analysis.engines.xml_files import Element, parse_document

GRAMMAR = "http://www.pnml.org/version-2009/grammar"
TOOL = {"tool": "Noupath", "version": "1"}
_NODES = ("place", "transition", "referencePlace", "referenceTransition")
_HIGH_LEVEL = ("hlinitialMarking", "hlinscription", "condition", "declaration")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_pnml(data: bytes) -> Net:
    root = parse_document(data, any_text=True)
    for each in [root, *root.descendants()]:
        each.tag = each.tag.rpartition(":")[2]
        if each.tag in _HIGH_LEVEL:
            raise each.unsupported(f"A coloured net, with <{each.tag}>,")
    if root.tag != "pnml" or not (net := root.find("net")):
        raise root.error("This is not PNML, which has a <net> inside <pnml>.")
    parts = list(_on_pages(net))
    keys = _keys(parts)
    ours = _ours(net)
    given: dict[str, Any] = {
        "places": [_place(each, keys) for each in parts if each.tag == "place"],
        "transitions": [_transition(each, keys) for each in parts if each.tag == "transition"],
        "arcs": [_arc(each, keys) for each in parts if each.tag == "arc"],
        "goal": ours.text_of("goal"),
        "reported": ours.text_of("reported").split(),
        "cases": [each.attributes for each in ours.find_all("case")],
    }
    with reading("The net"):
        plain = Net.model_validate(given)
    return with_weights(
        plain, {keys[each["id"]]: each for each in parts if each.tag == "transition"}
    )


def _on_pages(element: Element) -> Iterator[Element]:
    for child in element.children:
        yield from _on_pages(child) if child.tag == "page" else [child]


def _keys(parts: list[Element]) -> dict[str, str]:
    """By id. That of a reference is the key of what it refers to."""
    nodes: dict[str, Element] = {}
    for each in parts:
        if each.tag in _NODES and nodes.setdefault(each["id"], each) is not each:
            raise each.error(f"The id “{each['id']}” is used twice.")
    real = [name for name, each in nodes.items() if not each.tag.startswith("reference")]
    keys = {n: _ours(nodes[n]).text_of("key") or key for n, key in keys_for(real).items()}
    for name, each in nodes.items():
        target = name
        for _hop in range(20):
            if target in nodes and target not in keys:
                target = nodes[target]["ref"]
        if target not in keys:
            raise each.error(f"The reference “{name}” leads to no place or transition.")
        keys[name] = keys[target]
    return keys


def _ours(element: Element) -> Element:
    for each in element.find_all("toolspecific"):
        if each.attributes.get("tool") == TOOL["tool"]:
            if each.attributes.get("version") != TOOL["version"]:
                raise each.unsupported("Data from a later release of Noupath")
            return each
    return Element("toolspecific", {}, element.line)


def _value(element: Element, tag: str) -> str:
    """The standard has <text>, and PIPE has <value>."""
    child = element.find(tag)
    return child.text_of("text") or child.text_of("value") or child.text.strip() if child else ""


def _count(element: Element, tag: str, default: int) -> int:
    text = (_value(element, tag) or element.attributes.get(tag, "")).removeprefix("Default,")
    if text and not re.fullmatch(r"[0-9]{1,9}", text):
        raise element.error(f"The {tag} “{text[:40]}” is not a whole number of tokens.")
    return int(text) if text else default


def _label(element: Element) -> str:
    return _value(element, "name")[:LONGEST_LABEL]


def _place(element: Element, keys: dict[str, str]) -> Place:
    if _count(element, "capacity", 0):
        raise element.unsupported(f"The capacity of place “{element['id']}”")
    tokens = _count(element, "initialMarking", 0)
    with reading(f"Line {element.line}: Place “{element['id']}”"):
        return Place(code=keys[element["id"]], label=_label(element), tokens=tokens)


def _transition(element: Element, keys: dict[str, str]) -> Transition:
    ours = _ours(element)
    given = {
        "code": keys[element["id"]],
        "label": _label(element),
        "probability": ours.text_of("probability") or None,
        "same_as": ours.text_of("sameAs"),
    }
    with reading(f"Line {element.line}: Transition “{element['id']}”"):
        return Transition.model_validate(given)


def _arc(element: Element, keys: dict[str, str]) -> Arc:
    marks = [e for e in element.descendants() if e.tag.lower() in ("type", "arctype")]
    kinds = {
        element.attributes.get("type", ""),
        *(e.attributes.get("value") or e.text_of("text") or e.text.strip() for e in marks),
    }
    kinds = {kind.lower().removesuffix("arc") for kind in kinds} - {"", "normal"}
    if other := kinds - {"inhibitor"}:
        raise element.unsupported(f"An arc of the kind “{min(other)[:40]}”")
    if settings_of(element).get("probability", "1") not in ("0", "1"):  # WoPeD's two defaults
        raise element.unsupported("A probability on an arc")
    if absent := [element[end] for end in ("source", "target") if element[end] not in keys]:
        raise element.error(f"No place or transition has the id “{absent[0]}”.")
    source, target = keys[element["source"]], keys[element["target"]]
    weight = _count(element, "inscription", _count(element, "weight", 1))
    with reading(f"Line {element.line}: The arc"):
        return Arc(source=source, target=target, weight=weight, inhibits=bool(kinds))


def write_pnml(net: Net) -> bytes:
    root = ElementTree.Element("pnml", xmlns=f"{GRAMMAR}/pnml")
    whole = _add(root, "net", id="noupath.net", type=f"{GRAMMAR}/ptnet")
    ours = _add_ours(whole, goal=net.goal, reported=" ".join(net.reported))
    for case in net.cases:
        _add(ours, "case", **{name: str(value) for name, value in case.model_dump().items()})
    page = _add(whole, "page", id="noupath.page")
    # An id must be an XML name, and a key need not be. No key holds a full stop.
    ids = {
        code: code if re.fullmatch(r"[A-Za-z_][\w-]*", code, re.ASCII) else f"node.{number}"
        for number, code in enumerate(net.by_code)
    }
    for code, part in net.by_code.items():
        node = _add(page, "place" if isinstance(part, Place) else "transition", id=ids[code])
        _annotate(node, "name", part.label)
        extra = {"key": code * (ids[code] != code)}
        if isinstance(part, Place):
            _annotate(node, "initialMarking", str(part.tokens or ""))
        else:
            extra["probability"] = "" if part.probability is None else repr(part.probability)
            extra["sameAs"] = part.same_as
        if any(extra.values()):
            _add_ours(node, **extra)
    for number, arc in enumerate(net.arcs, start=1):
        node = _add(page, "arc", id=f"arc.{number}", source=ids[arc.source], target=ids[arc.target])
        _annotate(node, "inscription", str(arc.weight) * (arc.weight != 1))
        if arc.inhibits:
            _add(node, "type", value="inhibitor")
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _add(parent: ElementTree.Element, tag: str, /, **attributes: str) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, attributes)


def _annotate(node: ElementTree.Element, tag: str, text: str) -> None:
    if text:
        _add(_add(node, tag), "text").text = text


def _add_ours(node: ElementTree.Element, **texts: str) -> ElementTree.Element:
    ours = _add(node, "toolspecific", **TOOL)
    for tag, text in texts.items():
        if text:
            _add(ours, tag).text = text
    return ours
