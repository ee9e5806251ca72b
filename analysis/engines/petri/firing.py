"""The firing rule, and the markings that it can reach."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.graphs import closure
from analysis.engines.petri.model import Net

MOST_MARKINGS = 20_000
#: The tokens in each place, in the net's order.
Marking = tuple[int, ...]


@dataclass(frozen=True)
class Reachability:
    markings: int
    #: Those in which nothing can fire.
    dead_markings: int
    #: By place, the most tokens that it ever holds.
    bounds: dict[str, int]
    never_enabled: list[str]


class Rules:
    def __init__(self, net: Net) -> None:
        self.net, self.start = net, tuple(place.tokens for place in net.places)
        self.index = {place.code: number for number, place in enumerate(net.places)}
        self.transitions = [transition.code for transition in net.transitions]
        #: By transition, the weight of its arc with each place's number.
        self.takes: dict[str, dict[int, int]] = {code: {} for code in self.transitions}
        self.gives: dict[str, dict[int, int]] = {code: {} for code in self.transitions}
        self.blockers: dict[str, dict[int, int]] = {code: {} for code in self.transitions}
        for arc in net.arcs:
            if arc.source in self.index:
                arcs = self.blockers if arc.inhibits else self.takes
                arcs[arc.target][self.index[arc.source]] = arc.weight
            else:
                self.gives[arc.source][self.index[arc.target]] = arc.weight

    def enabled(self, marking: Marking, among: Iterable[str] | None = None) -> list[str]:
        return [
            code
            for code in (self.transitions if among is None else among)
            if all(marking[place] >= weight for place, weight in self.takes[code].items())
            and all(marking[place] < weight for place, weight in self.blockers[code].items())
        ]

    def fire(self, marking: Marking, code: str) -> Marking:
        tokens = list(marking)
        for place, weight in self.takes[code].items():
            tokens[place] -= weight
        for place, weight in self.gives[code].items():
            tokens[place] += weight
        return tuple(tokens)

    def play(self, sequence: Iterable[str]) -> Marking:
        marking = self.start
        for step, code in enumerate(sequence, start=1):
            if code not in self.enabled(marking):
                raise ModelError(f"“{code}” cannot fire at step {step}.")
            marking = self.fire(marking, code)
        return marking

    def rivals(self, enabled: Sequence[str]) -> list[tuple[str, ...]]:
        """The transitions in groups that compete: for a place's tokens, or by an inhibitor."""
        groups: list[tuple[str, ...]] = []
        left = list(enabled)
        while left:
            group = closure(left[:1], lambda one: (c for c in enabled if self._compete(one, c)))
            groups.append(tuple(code for code in left if code in group))
            left = [code for code in left if code not in group]
        return groups

    def _compete(self, one: str, other: str) -> bool:
        return not (
            self.takes[one].keys().isdisjoint(self.takes[other])
            and self.gives[one].keys().isdisjoint(self.blockers[other])
            and self.gives[other].keys().isdisjoint(self.blockers[one])
        )

    def bearing_on(self, goal: str) -> list[str]:
        """The transitions that can help or hinder the goal, at however many removes."""

        def affecting(code: str) -> list[str]:
            read = {*self.takes[code], *self.blockers[code]}
            return [
                other
                for other in self.transitions
                if not read.isdisjoint([*self.takes[other], *self.gives[other]])
                or self._compete(code, other)
            ]

        last = [c for c in self.transitions if c == goal or self.index.get(goal) in self.gives[c]]
        found = closure(last, affecting)
        return [code for code in self.transitions if code in found]

    def too_many(self, latest: Marking) -> LimitError:
        growth = [now - before for now, before in zip(latest, self.start, strict=True)]
        fullest = growth.index(max(growth))
        message = f"The net passes the limit of {MOST_MARKINGS:,} markings."
        if growth[fullest] > 1:
            name = self.net.places[fullest].name
            message += f" It may be unbounded: “{name}” had reached {latest[fullest]:,} tokens."
        return LimitError(message)

    def reachability(self) -> Reachability:
        markings, seen, dead = [self.start], {self.start}, 0
        fired: set[str] = set()
        for marking in markings:
            enabled = self.enabled(marking)
            dead += not enabled
            fired.update(enabled)
            for after in (self.fire(marking, code) for code in enabled):
                if after not in seen:
                    if len(seen) == MOST_MARKINGS:
                        raise self.too_many(after)
                    seen.add(after)
                    markings.append(after)
        bounds = dict(zip(self.index, map(max, zip(*markings, strict=True)), strict=True))
        never = [code for code in self.transitions if code not in fired]
        return Reachability(len(markings), dead, bounds, never)
