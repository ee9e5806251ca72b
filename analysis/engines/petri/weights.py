"""What other programs write in a PNML file about which transition fires.

Weights become probabilities. Anything else would change the net if dropped, so it is refused.
"""

import math
from collections.abc import Iterator, Mapping

from analysis.engines.petri.firing import Rules
from analysis.engines.petri.model import Net
from analysis.engines.xml_files import Element

_WEIGHTS = ("weight", "probability")
#: By setting, the values at which it changes nothing.
_NEUTRAL = {
    "distributiontype": ("immediate",),
    "distribution": ("immediate",),
    "timed": ("false",),
    "rate": ("1",),
    "delay": ("0",),
    "time": ("0",),
}


def with_weights(net: Net, elements: Mapping[str, Element]) -> Net:
    """`elements` holds each transition's own, by its key."""
    settings = {code: settings_of(element) for code, element in elements.items()}
    priorities = {stated.get("priority", "1") for stated in settings.values()}
    for code, stated in settings.items():
        faults = [name for name, same in _NEUTRAL.items() if stated.get(name, same[0]) not in same]
        if len(priorities) > 1 and stated.get("priority", "1") != "1":
            faults.append("priority")
        if faults:
            element = elements[code]
            raise element.unsupported(f"The <{faults[0]}> of transition “{element['id']}”")
    weights = {code: _weight(elements[code], stated) for code, stated in settings.items()}
    if not any(name in stated for name in _WEIGHTS for stated in settings.values()):
        return net
    rules = Rules(net)
    chances: dict[str, float] = {}
    for rivals in rules.rivals(rules.transitions):
        first = rivals[0]
        if len({weights[code] for code in rivals}) == 1 and weights[first]:
            continue  # blanks share equally
        # A weight counts against the rivals that are enabled, and a probability is fixed.
        needs = [(rules.takes[code], rules.blockers[code]) for code in rivals]
        if any(each != needs[0] for each in needs):
            what = f"A weight on rivals that are not always enabled together ({', '.join(rivals)})"
            raise elements[first].unsupported(what)
        total = sum(weights[code] for code in rivals)
        chances |= {code: total and weights[code] / total for code in rivals}
    transitions = [
        each.model_copy(update={"probability": chances.get(each.code)})
        if each.probability is None and not each.same_as
        else each
        for each in net.transitions
    ]
    return Net.model_validate(net.model_dump() | {"transitions": transitions}) if chances else net


def settings_of(element: Element) -> dict[str, str]:
    """Its attributes, its children's texts and its keyed properties, all in lower case."""
    found: dict[str, str] = {}
    for each in _foreign(element):
        text = each.text_of("text") or each.text_of("value") or each.text.strip()
        name = each.attributes.get("key") or each.attributes.get("name") or each.tag
        found |= each.attributes | {name: text or each.attributes.get("value", "")}
    return {name.lower(): text.lower().removesuffix(".0") for name, text in found.items() if text}


def _foreign(element: Element) -> Iterator[Element]:
    yield element
    for child in element.children:
        if child.tag not in ("name", "graphics") and child.attributes.get("tool") != "Noupath":
            yield from _foreign(child)


def _weight(element: Element, stated: Mapping[str, str]) -> float:
    text = next((stated[name] for name in _WEIGHTS if name in stated), "1")
    try:
        weight = float(text)
    except ValueError:
        weight = math.nan
    if not 0 <= weight < 1e300:
        raise element.error(f"The weight “{text[:40]}” is not a number from 0 up.")
    return weight
