"""Inputs that can run but do not mean what they say.

They are refused when they are new. A stored version or a model file that has them still runs,
with a warning.
"""

from collections.abc import Mapping
from typing import Any

from analysis.models import ModelVersion
from analysis.workbench import quantities
from analysis.workbench.jsonable import to_plain
from analysis.workbench.kind import Kind
from analysis.workbench.links import ModelLink, parse_link
from analysis.workbench.lookups import Lookups
from analysis.workbench.problems import Problem, problems_of, validate
from analysis.workbench.register import QUANTITIES
from analysis.workbench.registry import get_kind


def objections(kind: Kind[Any], inputs: Any, links: Mapping[str, Any]) -> list[Problem]:
    """The kind's own."""
    found = kind.objections(validate(kind.inputs, inputs), links) if kind.objections else ()
    return [problem for error in found for problem in problems_of(error)]


def objections_to(version: ModelVersion) -> list[Problem]:
    return objections(get_kind(version.model.kind), version.inputs, version.links)


def disagreeing_links(kind: Kind[Any], inputs: Any, links: Mapping[str, Any]) -> list[Problem]:
    """Those that give another quantity than their input needs."""
    data, lookups, found = to_plain(validate(kind.inputs, inputs)), Lookups(kind), []
    for path, stored in links.items():
        if isinstance(link := parse_link(stored), ModelLink):
            given = {m.key: m.quantity for m in lookups.measures(link.model)}.get(link.key)
        else:
            given = QUANTITIES[link.figure]
        if sentence := quantities.disagreement(quantities.wanted_at(kind, data, path), given):
            found.append(Problem(path, sentence))
    return found


def new_ones(problems: list[Problem], earlier: list[Problem]) -> list[Problem]:
    """Rows may have moved, so a problem is old if the earlier ones hold its message as often."""
    old = [problem.message for problem in earlier]
    found = []
    for problem in sorted(problems, key=lambda problem: problem not in earlier):
        if problem.message in old:
            old.remove(problem.message)
        else:
            found.append(problem)
    return found
