"""A network as data, and all that can be checked without solving it."""

import math
from functools import cached_property
from itertools import product
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from analysis.engines.errors import InputError
from analysis.engines.graphs import closure, find_cycle
from analysis.engines.inputs import Hidden, Inputs, Labels, Lookup, Probability
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.keys import Key, Label, refuse_repeats

MOST_NODES, MOST_STATES = 500, 100
#: Of all the tables together.
MOST_CELLS = 200_000
#: How far from 1 a row may sum, so that three thirds can be typed as 0.33333.
TOLERANCE = 1e-4
EVIDENCE_KEY = "evidence_probability"
METHODS = {
    "table": _("Typed"),
    "weighted-sum": _("Weighted sum"),
    "register": _("Learnt from the register"),
}
Method = Literal["table", "weighted-sum", "register"]
Weight = Annotated[float, Field(ge=0, le=1e6)]
Given = tuple[str, ...]


class Node(Inputs):
    code: Key = Field(title=_("Key"), description=_("One word"))
    label: Label = Field(default="", title=_("Name"))
    states: list[Label] = Field(min_length=2, max_length=MOST_STATES, title=_("States"))
    adverse: str = Field(default="", title=_("Adverse state"))
    parents: list[str] = Field(default=[], title=_("Parents"), description=_("Their keys"))
    method: Annotated[Method, Labels(METHODS)] = Field(default="table", title=_("Table"))
    weights: list[Weight] = Field(
        default=[], title=_("Weights"), description=_("Of the parents, in a weighted sum")
    )
    dimension: Annotated[str, Lookup("dimension")] = Field(default="", title=_("In the register"))
    categories: list[str] = Field(
        default=[], title=_("Categories"), description=_("A line for each state")
    )
    #: By state, what its probability is multiplied by in every row. This is what a study changes.
    factors: Annotated[dict[str, Weight], Hidden()] = Field(default={}, validate_default=True)
    #: Whether rows of its table were scaled to sum to 1 on import. Saving the node clears this.
    was_scaled: Annotated[bool, Hidden()] = False

    @property
    def name(self) -> str:
        return self.label or self.code

    @field_validator("states")
    @classmethod
    def _check_states(cls, states: list[str]) -> list[str]:
        if any(not state or state != " ".join(state.split()) for state in states):
            raise ValueError(_("A state's name cannot be blank, or hold stray spaces."))
        if len(set(states)) < len(states):
            raise ValueError(_("Each state needs a name of its own."))
        return states

    @field_validator("factors")
    @classmethod
    def _for_every_state(cls, factors: dict[str, float], info: ValidationInfo) -> dict[str, float]:
        states = info.data.get("states", factors)
        if stray := [
            name for name, factor in factors.items() if name not in states and factor != 1
        ]:
            raise ValueError(f"“{stray[0]}” is scaled, but is not a state of this node.")
        return {state: factors.get(state, 1.0) for state in states}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.adverse and self.adverse not in self.states:
            raise InputError(_("This must be one of the node's states."), "adverse")
        if len(set(self.parents)) < len(self.parents):
            raise InputError(_("A parent is named twice."), "parents")
        if self.method == "weighted-sum" and not self.parents:
            raise InputError(_("A weighted sum needs parents."), "method")
        if self.weights and (len(self.weights) != len(self.parents) or not any(self.weights)):
            raise InputError(_("Give a weight for each parent, and not all 0."), "weights")
        if self.categories and len(self.categories) != len(self.states):
            raise InputError(_("Give a line for each state, or none."), "categories")
        if self.method == "register" and not self.dimension:
            raise InputError(_("Choose what this node is in the register."), "dimension")
        return self


class Row(Inputs):
    given: list[str] = Field(
        default=[],
        title=_("Given"),
        description=_("A state of each parent. In a weighted sum, one parent's key and its state"),
    )
    probabilities: list[Probability] = Field(
        title=_("Probabilities"), description=_("One for each state")
    )

    @field_validator("probabilities")
    @classmethod
    def _sum_to_one(cls, probabilities: list[float]) -> list[float]:
        if abs((total := math.fsum(probabilities)) - 1) > TOLERANCE:
            raise ValueError(f"This row sums to {total:.6g}, not 1.")
        return probabilities


class Evidence(Inputs):
    node: str = Field(title=_("Node"), description=_("Its key"))
    state: str = Field(default="", title=_("Observed state"))
    likelihoods: list[Probability] = Field(
        default=[], title=_("Or likelihoods"), description=_("Of the observation, in each state")
    )


class Scenario(Inputs):
    code: Key = Field(title=_("Key"), description=_("One word"))
    label: Label = Field(default="", title=_("Name"))
    states: list[str] = Field(
        min_length=1, title=_("States"), description=_("One a line, as in: weather = rain")
    )

    def pairs(self) -> list[tuple[str, str]]:
        parts = (line.partition("=") for line in self.states)
        return [(code.strip(), state.strip()) for code, _sign, state in parts]


class Network(Inputs):
    nodes: list[Node] = Field(min_length=1, max_length=MOST_NODES, title=_("Nodes"))
    target: str = Field(
        default="",
        title=_("Target node"),
        description=_("Sensitivity and the axioms are of this node's adverse state. Give its key."),
    )
    scenarios: list[Scenario] = Field(
        default=[],
        max_length=200,
        title=_("Scenarios"),
        description=_("Each result is the probability that all of its states hold together."),
    )
    evidence: list[Evidence] = Field(default=[], title=_("Evidence"))
    #: By node. While a row is missing, whatever depends on that node is not known.
    tables: dict[str, list[Row]] = Field(default={}, title=_("Probability tables"))
    prior_count: Weight = Field(
        default=1,
        title=_("Prior count"),
        description=_("Added to every cell of a table that is learnt from the register."),
    )
    #: By learnt node, the records in each state, for each of `combinations`.
    counts: Annotated[dict[str, list[list[Annotated[int, Field(ge=0)]]]], Hidden()] = {}

    @cached_property
    def by_code(self) -> dict[str, Node]:
        return {node.code: node for node in self.nodes}

    def combinations(self, node: Node) -> list[Given]:
        """The parents' states, with the last parent's varying fastest."""
        return list(product(*(self.by_code[parent].states for parent in node.parents)))

    def rows_wanted(self, node: Node) -> list[Given]:
        """The `given` of each row that has to be typed."""
        if node.method == "weighted-sum":
            return [(code, state) for code in node.parents for state in self.by_code[code].states]
        return self.combinations(node) if node.method == "table" else []

    def lineage(self, codes: list[str]) -> set[str]:
        """These nodes and their ancestors."""
        return closure(codes, lambda code: self.by_code[code].parents)

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse_repeats((node.code for node in self.nodes), "nodes")
        refuse_repeats((each.code for each in self.scenarios), "scenarios", [EVIDENCE_KEY])
        for row, node in enumerate(self.nodes):
            self._check_parents(node, "nodes", row, "parents")
        self._check_size()
        if cycle := find_cycle({node.code: node.parents for node in self.nodes}):
            row = max(map(list(self.by_code).index, cycle))
            names = " → ".join(self.by_code[code].name for code in cycle)
            raise InputError(f"The arrows form a cycle: {names}.", "nodes", row, "parents")
        for code in self.tables:
            self._check_table(self._node(code, "tables", code))
        self._check_counts()
        self._check_evidence()
        self._check_scenarios()
        if self.target and not self._node(self.target, "target").adverse:
            raise InputError(_("Give the target node an adverse state."), "target")
        return self

    def _node(self, code: str, *path: str | int) -> Node:
        if code not in self.by_code:
            raise InputError(f"No node has the key “{code}”.", *path)
        return self.by_code[code]

    def _check_state(self, code: str, state: str, *path: str | int) -> None:
        if state not in (node := self._node(code, *path)).states:
            known = ", ".join(node.states)
            raise InputError(f"“{node.name}” has no state “{state}”, only {known}.", *path)

    def _check_parents(self, node: Node, *path: str | int) -> None:
        parents = [self._node(code, *path) for code in node.parents]
        if node.method == "register" and (absent := [p for p in parents if not p.dimension]):
            message = f"To learn this table, say what “{absent[0].name}” is in the register."
            raise InputError(message, *path)

    def _check_size(self) -> None:
        cells = [
            math.prod(len(self.by_code[code].states) for code in (node.code, *node.parents))
            for node in self.nodes
        ]
        if sum(cells) > MOST_CELLS:
            message = f"The tables would pass the limit of {MOST_CELLS:,} cells in all."
            raise InputError(message, "nodes", cells.index(max(cells)), "parents")

    def _check_table(self, node: Node) -> None:
        wanted, seen = set(self.rows_wanted(node)), set()
        for number, row in enumerate(self.tables[node.code]):
            given, path = tuple(row.given), ("tables", node.code, number)
            if given not in wanted or given in seen:
                fault = "two rows" if given in seen else "no place for a row"
                message = f"The table of “{node.name}” has {fault} given ({', '.join(given)})."
                raise InputError(message, *path, "given")
            seen.add(given)
            if len(row.probabilities) != len(node.states):
                message = f"Give one probability for each of {', '.join(node.states)}."
                raise InputError(message, *path, "probabilities")

    def _check_counts(self) -> None:
        for code, counts in self.counts.items():
            node = self._node(code, "counts")
            if list(map(len, counts)) != [len(node.states)] * len(self.combinations(node)):
                raise InputError(f"The counts of “{node.name}” do not fit its table.", "counts")

    def _check_evidence(self) -> None:
        for row, each in enumerate(self.evidence):
            node = self._node(each.node, "evidence", row, "node")
            if any(earlier.node == each.node for earlier in self.evidence[:row]):
                raise InputError(_("This node already has evidence."), "evidence", row, "node")
            if bool(each.state) == bool(each.likelihoods):
                message = _("Give either a state or likelihoods.")
                raise InputError(message, "evidence", row, "state")
            if each.state:
                self._check_state(each.node, each.state, "evidence", row, "state")
            elif len(each.likelihoods) != len(node.states) or not any(each.likelihoods):
                message = _("Give a likelihood for each state, and not all 0.")
                raise InputError(message, "evidence", row, "likelihoods")

    def _check_scenarios(self) -> None:
        for row, scenario in enumerate(self.scenarios):
            pairs = scenario.pairs()
            for code, state in pairs:
                self._check_state(code, state, "scenarios", row, "states")
            if len(dict(pairs)) < len(pairs):
                raise InputError(_("A node is named twice."), "scenarios", row, "states")
