"""Changes to a tree's structure, each of which leaves a sound tree.

A gate cannot stand without its inputs, so one that lacks some is given empty events, and the next
real input takes the place of one.
"""

from itertools import count
from typing import Any

from analysis.engines.faulttree import parse_tree
from analysis.engines.faulttree.commoncause import for_fewer
from analysis.engines.faulttree.graph import children_first
from analysis.engines.faulttree.model import INPUT_COUNTS
from analysis.kinds.fault_tree.schema import TreeInputs

Fields = dict[str, Any]


class Draft:
    """A tree's inputs as plain data, while they are changed."""

    def __init__(self, inputs: TreeInputs) -> None:
        self.data = inputs.model_dump()
        self.tree: Fields = self.data["tree"]
        self._reached_before = self._reached()

    def add(self, parent: str, fields: Fields) -> None:
        """Put a new gate (which has "inputs") or event under a gate."""
        self.tree["gates" if "inputs" in fields else "events"].append(fields)
        self.attach(parent, fields["code"])

    def attach(self, parent: str, code: str) -> None:
        inputs = self._part(parent)["inputs"]
        empty = next((each for each in inputs if self._is_empty(each)), None)
        if empty and code not in inputs:
            inputs[inputs.index(empty)] = code
        else:
            inputs.append(code)

    def detach(self, parent: str, code: str) -> None:
        gate = self._part(parent)
        gate["inputs"] = [each for each in gate["inputs"] if each != code]

    def remove(self, code: str) -> None:
        """Take a part out of every gate that it feeds."""
        for gate in self.tree["gates"]:
            self.detach(gate["code"], code)
        self._reached_before.add(code)

    def change(self, code: str, fields: Fields) -> None:
        part = self._part(code)
        part.update(fields)
        if (new := part["code"]) != code:
            self._rename(code, new)
        if most := INPUT_COUNTS.get(part["kind"]):
            spare = [each for each in part["inputs"] if self._is_empty(each)]
            while spare and len(part["inputs"]) > most:
                self.detach(new, spare.pop())

    def develop(self, code: str) -> None:
        """Turn an event into a gate of the same name."""
        event = self._part(code)
        self.tree["events"].remove(event)
        names = {name: event[name] for name in ("code", "label", "label_bn")}
        self.tree["gates"].append(names | {"kind": "or", "inputs": []})

    def finished(self) -> Fields:
        """The inputs, less what the changes cut off. An unsound tree raises `ModelError`."""
        self._fill_gates()
        self._drop(self._reached_before - self._reached())
        forget_lost_events(self.data)
        parse_tree(self.tree)
        return self.data

    def free_code(self, stem: str) -> str:
        taken = {part["code"] for part in self._parts()}
        codes = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        return next(code for code in codes if code not in taken)

    def _parts(self) -> list[Fields]:
        return [*self.tree["gates"], *self.tree["events"], *self.tree["common_causes"]]

    def _part(self, code: str) -> Fields:
        return next(part for part in self._parts() if part["code"] == code)

    def _is_empty(self, code: str) -> bool:
        part = self._part(code)
        numbers = (part.get("probability"), part.get("rate_per_hour"))
        is_bare = not (part.get("label") or part.get("causes") or part.get("formula"))
        is_bare = is_bare and numbers == (None, None)
        return is_bare and part["kind"] == "undeveloped" and code.startswith("empty")

    def _fill_gates(self) -> None:
        for gate in self.tree["gates"]:
            while len(gate["inputs"]) < (gate.get("minimum") or INPUT_COUNTS.get(gate["kind"], 1)):
                gate["inputs"].append(code := self.free_code("empty"))
                self.tree["events"].append({"code": code, "kind": "undeveloped"})

    def _reached(self) -> set[str]:
        """The codes that the top reaches, even while a change has left a cycle."""
        inputs = {gate["code"]: gate["inputs"] for gate in self.tree["gates"]}
        reached, waiting = set(), [self.tree["top"]]
        while waiting:
            if (code := waiting.pop()) not in reached:
                reached.add(code)
                waiting += inputs.get(code, [])
        return reached

    def _drop(self, lost: set[str]) -> None:
        inputs = {gate["code"]: gate["inputs"] for gate in self.tree["gates"]}
        # An imported gate that the top never reached still needs what it holds.
        strays = inputs.keys() - self._reached() - lost
        lost -= {code for gate in children_first(strays, inputs) for code in inputs[gate]}
        for name in ("gates", "events"):
            self.tree[name] = [part for part in self.tree[name] if part["code"] not in lost]

    def _rename(self, old: str, new: str) -> None:
        def renamed(code: str) -> str:
            return new if code == old else code

        self.tree["top"] = renamed(self.tree["top"])
        for gate in self.tree["gates"]:
            gate["inputs"] = list(map(renamed, gate["inputs"]))
        for group in self.tree["common_causes"]:
            group["members"] = list(map(renamed, group["members"]))
        for option in self.data["options"]:
            option["factors"] = {renamed(code): f for code, f in option["factors"].items()}


def forget_lost_events(data: Fields) -> None:
    """Take the events that a tree no longer has out of its options and common-cause groups."""
    tree = data["tree"]
    events = {event["code"] for event in tree["events"] if event["kind"] != "house"}
    for option in data["options"]:
        option["factors"] = {code: f for code, f in option["factors"].items() if code in events}
    for group in tree["common_causes"]:
        group["members"] = [code for code in group["members"] if code in events]
        if group["model"] != "beta-factor":
            group["factors"] = for_fewer(group["model"], len(group["members"]), group["factors"])
    tree["common_causes"] = [group for group in tree["common_causes"] if len(group["members"]) > 1]
