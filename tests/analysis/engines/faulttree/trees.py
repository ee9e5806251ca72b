"""Trees for the tests, and a brute-force oracle that shares no code with the engine."""

import csv
import itertools
import math
import random
import re
from collections import Counter
from pathlib import Path

from analysis.engines.faulttree import parse_tree

ROOT = Path(__file__).parents[4]
YEARS = 38


def read_csv(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def expected(name):
    return read_csv(Path(__file__).with_name("expected") / f"{name}.csv")


def published_tree(name):
    return parse_tree((ROOT / "fixtures" / "trees" / f"{name}.json").read_bytes())


def published_weights(name):
    """The weights of each grounding, or the one row of collision totals."""
    if name == "collision":
        rows = read_csv(ROOT / "fixtures" / "collision-contributions.csv")
        return [{row["basic_event"]: float(row["total_weight"]) for row in rows}]
    accidents = {}
    for row in read_csv(ROOT / "fixtures" / "grounding-accidents.csv"):
        accidents.setdefault(row["accident"], {})[row["basic_event"]] = float(row["weight"])
    return list(accidents.values())


def published_probabilities(name):
    """Quraishi eq. 6.1."""
    totals = Counter()
    for weights in published_weights(name):
        totals.update(weights)
    return {code: weight / (totals.total() * YEARS) for code, weight in totals.items()}


def tree_of(equations, groups=(), **events):
    """A tree from "T = or(A, G); G = atleast2(A, B, C)". True and False make house events."""
    gates = [
        {"code": code, "kind": kind, "inputs": inputs.split(", "), "minimum": int(k) if k else None}
        for code, kind, k, inputs in re.findall(r"(\w+) = ([a-z]+)(\d*)\((.*?)\)", equations)
    ]
    leaves = [
        {"code": code, "kind": "house", "state": value}
        if isinstance(value, bool)
        else {"code": code, "probability": value}
        for code, value in events.items()
    ]
    parts = {"gates": gates, "events": leaves, "common_causes": list(groups)}
    return parse_tree({"code": "test", "top": gates[0]["code"], **parts})


def figure_5_6():
    return tree_of(
        "T = or(A1, A2); A1 = or(B, H, C); A2 = and(A3, D); A3 = or(A4, E); A4 = or(F, H, G)",
        **dict.fromkeys("BCDEFGH", 0.1),
    )


def random_tree(seed, coherent=False):
    rng = random.Random(seed)
    events = {f"E{n}": round(rng.uniform(0.01, 0.95), 3) for n in range(rng.randint(3, 8))}
    groups = []
    if rng.random() < 0.3:
        groups = [{"code": "CC", "members": rng.sample(sorted(events), 2), "beta": 0.2}]
    if rng.random() < 0.2:
        events["E0"] = rng.choice([0.0, 1.0])
    if rng.random() < 0.3:
        events["H"] = rng.random() < 0.5
    kinds = ["and", "or"] * 3 + ["atleast", "transfer"] + ([] if coherent else ["not", "xor"])
    codes, unused, equations = list(events), set(events), []
    for number in range(rng.randint(1, 10)):
        kind = rng.choice(kinds)
        count = {"not": 1, "transfer": 1, "xor": 2}.get(kind, rng.randint(2, min(4, len(codes))))
        # Leaning to what is not yet used gives modules as well as shared events.
        inputs = sorted(codes, key=lambda code: rng.random() - 0.6 * (code in unused))[:count]
        minimum = rng.randint(1, count) if kind == "atleast" else ""
        equations.append(f"G{number} = {kind}{minimum}({', '.join(inputs)})")
        codes.append(f"G{number}")
        unused = unused - set(inputs) | {f"G{number}"}
    return tree_of("; ".join(reversed(equations)), groups, **events)


class BruteForce:
    """Every state of the events, one at a time. Gates must be listed before their inputs."""

    def __init__(self, tree):
        self.tree = tree
        self.chances = {e.code: e.probability for e in tree.events if e.kind != "house"}
        for group in tree.common_causes:
            common = group.beta * min(self.chances[code] for code in group.members)
            self.chances |= {code: self.chances[code] - common for code in group.members}
            self.chances[group.code] = common
        sizes = range(len(self.chances) + 1)
        states = [frozenset(s) for n in sizes for s in itertools.combinations(self.chances, n)]
        self.outcomes = {state: self._occurring(state) for state in states}
        self.cut_sets = []
        for state in states:
            if tree.top in self.outcomes[state] and not any(s <= state for s in self.cut_sets):
                self.cut_sets.append(state)

    def _occurring(self, state):
        true = set(state) | {event.code for event in self.tree.events if event.state}
        for group in self.tree.common_causes:
            if group.code in state:
                true.update(group.members)
        for gate in reversed(self.tree.gates):
            count = len(true.intersection(gate.inputs))
            needed = {"and": len(gate.inputs), "atleast": gate.minimum}.get(gate.kind, 1)
            if {"not": count == 0, "xor": count == 1}.get(gate.kind, count >= needed):
                true.add(gate.code)
        return true

    def chance(self, holds, **fixed):
        chances = self.chances | fixed
        return sum(
            math.prod(p if code in state else 1 - p for code, p in chances.items())
            for state in self.outcomes
            if holds(state)
        )

    def probability(self, gate=None, **fixed):
        return self.chance(lambda state: (gate or self.tree.top) in self.outcomes[state], **fixed)

    def chance_of_any(self, cut_sets):
        return self.chance(lambda state: any(each <= state for each in cut_sets))

    def product(self, cut_set):
        return math.prod(self.chances[code] for code in cut_set)
