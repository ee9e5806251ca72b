"""Exact inference. This is the only module that knows pyAgrum."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from analysis.engines.bayes.model import Evidence, Network
from analysis.engines.bayes.tables import Table, full_tables
from analysis.engines.errors import LimitError

#: Of the junction tree, at 8 bytes each.
MOST_CELLS = 50_000_000
#: By node, a likelihood for each state. Hard evidence is all 0 but for one 1.
Findings = Mapping[str, Sequence[float]]


def findings_of(network: Network, evidence: Sequence[Evidence]) -> Findings:
    soft = {each.node: each.likelihoods for each in evidence if each.likelihoods}
    return with_states(network, soft, [(each.node, each.state) for each in evidence if each.state])


def with_states(network: Network, findings: Findings, pairs: Sequence[tuple[str, str]]) -> Findings:
    """The findings, and also that each of these nodes is in this state."""
    joined = dict(findings)
    for code, wanted in pairs:
        states = network.by_code[code].states
        before = joined.get(code, [1.0] * len(states))
        joined[code] = [p * (state == wanted) for state, p in zip(states, before, strict=True)]
    return joined


class Inference:
    def __init__(self, network: Network, most_cells: int = MOST_CELLS) -> None:
        import pyagrum

        self.network, self.tables = network, full_tables(network)
        self._gum: Any = pyagrum  # which has no types
        #: The nodes that have a complete table, as all their ancestors have.
        self.known = [code for code in self.tables if network.lineage([code]) <= self.tables.keys()]
        self._net = self._gum.BayesNet()
        # pyAgrum reads meaning into some names, so it is given numbers.
        self._ids = {
            code: self._net.add(
                self._gum.RangeVariable(f"n{number}", "", 0, len(network.by_code[code].states) - 1)
            )
            for number, code in enumerate(self.known)
        }
        for code, number in self._ids.items():
            # In pyAgrum's tables the parent that was added first varies fastest.
            for parent in reversed(network.by_code[code].parents):
                self._net.addArc(self._ids[parent], number)
            self._fill(code, self.tables[code])
        self._check_size(most_cells)

    def knows(self, *codes: str) -> bool:
        return all(code in self._ids for code in codes)

    def probability(self, findings: Findings) -> float:
        if not all(map(any, findings.values())):
            return 0.0
        # pyAgrum takes a likelihood with one state left for hard evidence, and drops its size.
        dropped = math.prod(max(each) for each in findings.values() if _is_hard(each))
        try:
            found = self._engine(findings).evidenceProbability() if findings else 1.0
        except self._gum.GumException as error:
            if "incompatible" not in str(error).lower():
                raise
            return 0.0
        return _steady(found * dropped)

    def posteriors(self, findings: Findings) -> dict[str, list[float]]:
        """The findings must be possible: pyAgrum answers even when they are not."""
        if not self._ids:
            return {}
        engine = self._engine(findings)
        return {
            code: [_steady(p) for p in engine.posterior(number).tolist()]
            for code, number in self._ids.items()
        }

    def chance(self, pairs: Sequence[tuple[str, str]], findings: Findings) -> float | None:
        """That all these states hold, given the findings. None if those are impossible."""
        given = self.probability(findings)
        both = self.probability(with_states(self.network, findings, pairs))
        return _steady(min(both / given, 1.0)) if given else None

    @contextmanager
    def using(self, tables: Mapping[str, Table]) -> Iterator[None]:
        """Other tables for some nodes, for a while."""
        try:
            for code, table in tables.items():
                self._fill(code, table)
            yield
        finally:
            for code in tables:
                self._fill(code, self.tables[code])

    def _fill(self, code: str, table: Table) -> None:
        self._net.cpt(self._ids[code]).fillWith([p for row in table for p in row])

    def _engine(self, findings: Findings) -> Any:
        engine = self._gum.LazyPropagation(self._net)
        engine.setNumberOfThreads(1)
        for code, each in findings.items():
            finding = each.index(max(each)) if _is_hard(each) else list(each)
            engine.addEvidence(self._ids[code], finding)
        return engine

    def _check_size(self, most_cells: int) -> None:
        tree = self._gum.JunctionTreeGenerator().junctionTree(self._net)
        cells = sum(
            math.prod(self._net.variable(number).domainSize() for number in tree.clique(clique))
            for clique in tree.nodes()
        )
        if cells > most_cells:
            raise LimitError(
                f"The network is too densely connected: solving it takes {cells:,} cells, "
                f"and the limit here is {most_cells:,}."
            )


def _is_hard(likelihoods: Sequence[float]) -> bool:
    return sum(map(bool, likelihoods)) == 1


def _steady(probability: float) -> float:
    """To 11 digits, since pyAgrum's last ones vary from call to call and a run must repeat.

    Products of typed decimals often end in an exact 5, so that tie is first broken upwards.
    """
    return float(f"{probability * (1 + 1.37e-13):.11g}")
