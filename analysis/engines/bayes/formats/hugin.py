"""Hugin's NET language, as far as it describes discrete chance nodes."""

from itertools import pairwise

from analysis.engines.bayes.formats.assembly import Assembly, in_rows, number
from analysis.engines.bayes.formats.words import Words
from analysis.engines.bayes.model import Network

_OTHER_KINDS = ("continuous", "decision", "utility", "function", "temporal", "instance", "class")


def read_hugin(text: str) -> Network:
    words, assembly = Words(text, r"%[^\n]*", "{}()|=;"), Assembly(takes_counts=True)
    while words:
        keyword = words.next()
        keyword = words.next() if keyword == "discrete" else keyword
        if keyword in _OTHER_KINDS:
            words.skip("node")
            raise words.error(
                f"“{words.next()[:60]}” is of the kind “{keyword}”, "
                "and only discrete chance nodes can be read."
            )
        if keyword == "net":
            _attributes(words)
        elif keyword == "node":
            name, line, given = words.next(), words.line, _attributes(words)
            assembly.declare(name, line, _states(given), " ".join(given.get("label", [])))
        elif keyword == "potential":
            _potential(words, assembly)
        else:
            raise words.error(f"“{keyword[:40]}” is not net, node or potential.")
    return assembly.network()


def _attributes(words: Words) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    words.expect("{")
    while not words.skip("}"):
        if (name := words.next()) in found:
            raise words.error(f"“{name[:40]}” is given twice.")
        words.expect("=")
        found[name] = words.until(";", ignoring="()")
    return found


def _states(given: dict[str, list[str]]) -> list[str]:
    """Numbered and interval nodes may leave their states' names blank."""
    names, values = given.get("states", []), given.get("state_values", [])
    if len(values) == len(names) + 1:
        values = [f"{low} to {high}" for low, high in pairwise(values)]
    if len(values) != len(names):
        values = [f"state {position}" for position in range(1, len(names) + 1)]
    return [name or value for name, value in zip(names, values, strict=True)]


def _potential(words: Words, assembly: Assembly) -> None:
    words.expect("(")
    name = words.next()
    if not (has_parents := words.skip("|")):
        words.expect(")")
    node, combinations = assembly.begin_table(
        name, words.until(")") if has_parents else [], words.line
    )
    given = _attributes(words)
    if "data" not in given:
        raise node.error("has a table of expressions." if "model_data" in given else "has no data.")
    node.rows = in_rows(node, combinations, [number(text, node.line) for text in given["data"]])
