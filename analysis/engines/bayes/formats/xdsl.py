"""GeNIe's XDSL. In its tables the node's own state varies fastest, and then the last parent's."""

from analysis.engines.bayes.formats.assembly import Assembly, in_rows, number
from analysis.engines.bayes.model import Network
from analysis.engines.xml_files import Element, parse_document


def read_xdsl(data: bytes) -> Network:
    root, assembly = parse_document(data, any_text=True), Assembly()
    if root.tag != "smile" or not (nodes := root.find("nodes")):
        raise root.error("This is not a GeNIe network, which has <nodes> inside <smile>.")
    if dynamic := root.find("dynamic"):
        raise dynamic.unsupported("A dynamic network")
    labels = {
        each.attributes.get("id"): each.text_of("name")
        for each in root.descendants()
        if each.tag == "node"
    }
    for node in nodes.children:
        if node.tag not in ("cpt", "deterministic"):
            raise node.error(
                f"Node “{node.attributes.get('id', '')}” is of the kind “{node.tag}”, and only cpt"
                " and deterministic nodes can be read. In GeNIe, make it a general chance node."
            )
        states = [state["id"] for state in node.find_all("state")]
        assembly.declare(node["id"], node.line, states, labels.get(node["id"], ""))
    for node in nodes.children:
        _table(node, assembly)
    if any(len(node.parents) > 1 for node in assembly.nodes.values()):
        _refuse_pyagrums(root)
    return assembly.network()


def _refuse_pyagrums(root: Element) -> None:
    """Its first parent varies fastest, and such a table reads as sound in either order."""
    for each in root.descendants():
        if each.tag == "genie" and "agrum" in each.attributes.get("app", "").lower():
            raise each.error(
                "pyAgrum wrote this file, and it orders tables differently from GeNIe. "
                "Save the network from pyAgrum as BIF instead."
            )


def _table(element: Element, assembly: Assembly) -> None:
    parents = element.text_of("parents").split()
    node, combinations = assembly.begin_table(element["id"], parents, element.line)
    if element.tag == "cpt":
        values = [number(text, element.line) for text in element.text_of("probabilities").split()]
    else:
        results = element.text_of("resultingstates").split()
        if len(results) != len(combinations):
            raise node.error(f"needs {len(combinations)} resulting states.")
        if stray := [result for result in results if result not in node.states]:
            raise node.error(f"has no state “{stray[0]}”.")
        values = [float(state == result) for result in results for state in node.states]
    node.rows = in_rows(node, combinations, values)
