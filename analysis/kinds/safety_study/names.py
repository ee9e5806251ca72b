"""The names by which a study's steps refer to each other, and to the models behind it."""

from collections.abc import Iterator
from typing import Any

from analysis.workbench import paths
from analysis.workbench.dependants import lever_group
from analysis.workbench.names import Name, named


def names(data: Any) -> Iterator[Name]:
    yield from named(data, "hazard", defined=["hazards.*.name"], used=["risks.*.hazards.*"])
    yield from named(data, "risk", defined=["risks.*.name"])
    yield from named(data, "option", defined=["options.*.name"])
    yield from named(data, "option's key", defined=["options.*.code"])
    for steps in paths.find(data, "options.*.effects.*.acts_on"):
        if (text := paths.get(data, steps)).startswith("risks."):
            risk = text.removeprefix("risks.").rpartition(".")[0]
            yield Name("risk", risk, steps, rewrite=_with_risk)
        else:
            slug, _colon, path = text.partition(":")
            yield Name(lever_group(slug), path, steps, rewrite=_with_lever)


def _with_risk(acts_on: str, name: str) -> str:
    return f"risks.{name}.{acts_on.rpartition('.')[2]}"


def _with_lever(acts_on: str, path: str) -> str:
    return f"{acts_on.partition(':')[0]}:{path}"
