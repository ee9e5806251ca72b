"""The Bayesian Interchange Format, version 0.15."""

from analysis.engines.bayes.formats.assembly import Assembly, Declared, in_rows, number
from analysis.engines.bayes.formats.words import Words
from analysis.engines.bayes.model import Given, Network
from analysis.engines.bayes.tables import full_tables
from analysis.engines.errors import ModelError
from analysis.engines.keys import keys_for

_KEYWORDS = {
    "network",
    "variable",
    "probability",
    "property",
    "type",
    "discrete",
    "table",
    "default",
}


def read_bif(text: str) -> Network:
    words, assembly = Words(text, r"//[^\n]*|/\*.*?(?:\*/|\Z)", "{}()[]|,;"), Assembly()
    while words:
        if words.skip("network"):
            words.until("{")
            while not words.skip("}"):
                words.until(";")
        elif words.skip("variable"):
            _variable(words, assembly)
        elif words.skip("probability"):
            _probability(words, assembly)
        else:
            raise words.error(f"“{words.next()[:40]}” is not network, variable or probability.")
    return assembly.network()


def _variable(words: Words, assembly: Assembly) -> None:
    name, line, states, label = words.next(), words.line, [], ""
    words.expect("{")
    while not words.skip("}"):
        if words.skip("property"):
            key, *value = words.until(";") or [""]
            label = value[-1] if key == "label" and value else label
            continue
        words.expect("type")
        if (kind := words.next()) != "discrete":
            raise words.error(f"Node “{name}” is {kind[:40]}, and only discrete nodes can be read.")
        words.expect("[")
        count = words.until("]")
        words.expect("{")
        states = words.until("}", ignoring=",")
        words.skip(";")
        if count != [str(len(states))]:
            raise words.error(f"Node “{name}” lists {len(states)} states, not as many as it says.")
    assembly.declare(name, line, states, label)


def _probability(words: Words, assembly: Assembly) -> None:
    words.expect("(")
    name, *parents = words.until(")", ignoring="|,") or [""]
    node, combinations = assembly.begin_table(name, parents, words.line)
    rows: dict[Given, list[float]] = {}
    default = None
    words.expect("{")
    while not words.skip("}"):
        if words.skip("property"):
            words.until(";")
        elif words.skip("default"):
            default = _numbers(words)
        elif words.skip("table"):
            _add(node, rows, in_rows(node, combinations, _numbers(words), by_state=True))
        else:
            words.expect("(")
            given = tuple(words.until(")", ignoring=","))
            _add(node, rows, {given: _numbers(words)})
    if stray := rows.keys() - set(combinations):
        raise node.error(f"has a row for ({', '.join(min(stray))}), which its parents cannot be.")
    node.rows = {}
    for given in combinations:
        if (row := rows.get(given, default)) is None:
            raise node.error(f"has no row for ({', '.join(given)}).")
        node.rows |= in_rows(node, [given], row)


def _add(node: Declared, rows: dict[Given, list[float]], new: dict[Given, list[float]]) -> None:
    if twice := [given for given in new if given in rows]:
        raise node.error(f"has two rows for ({', '.join(twice[0])}).")
    rows |= new


def _numbers(words: Words) -> list[float]:
    return [number(text, words.line) for text in words.until(";", ignoring=",")]


def write_bif(network: Network) -> bytes:
    """Every table in full. Evidence and scenarios have no place in the format."""
    tables = full_tables(network)
    if unfilled := [node.name for node in network.nodes if node.code not in tables]:
        raise ModelError(f"BIF needs every table. Fill in those of: {', '.join(unfilled)}.")
    names = _identifiers(list(network.by_code))
    states = {node.code: _identifiers(node.states) for node in network.nodes}
    lines = ["network noupath {", "}"]
    for node in network.nodes:
        own = states[node.code]
        lines += [
            f"variable {names[node.code]} {{",
            f"  type discrete [ {len(own)} ] {{ {', '.join(own.values())} }};",
            *(f"  // {word} is {state}" for state, word in own.items() if word != state),
            f'  property label = "{_plain(node.name)}";',
            "}",
        ]
    for node in network.nodes:
        parents = ", ".join(names[parent] for parent in node.parents)
        lines.append(f"probability ( {names[node.code]}{f' | {parents}' * bool(parents)} ) {{")
        for given, row in zip(network.combinations(node), tables[node.code], strict=True):
            words = [states[code][state] for code, state in zip(node.parents, given, strict=True)]
            start = f"({', '.join(words)})" if words else "table"
            lines.append(f"  {start} {', '.join(map(_decimal, row))};")
        lines.append("}")
    return "\n".join([*lines, ""]).encode()


def _identifiers(names: list[str]) -> dict[str, str]:
    """Other programs read only ASCII words that start with a letter."""
    keys = list(keys_for(names, r"[^A-Za-z0-9_]").values())
    words: list[str] = []
    for position, key in enumerate(keys, start=1):
        word = key
        if not key[0].isalpha() or key in _KEYWORDS:
            word = f"x{position}_{key}".rstrip("_")
            while word in keys or word in words:
                word += "x"
        words.append(word)
    return dict(zip(names, words, strict=True))


def _plain(label: str) -> str:
    return " ".join(label.translate(str.maketrans('"\\;', "'/,")).split())


def _decimal(probability: float) -> str:
    """Some programs take an exponent only after a decimal point."""
    text = f"{probability:.15g}"
    return text.replace("e", ".0e") if "." not in text else text
