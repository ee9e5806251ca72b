"""Where a model's inputs give things names, and where they use them.

A kind lists these places, and the workbench keeps them in step. The inputs are plain data,
which may be half typed and need not be valid.
"""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from analysis.workbench import paths
from analysis.workbench.paths import Steps

#: By group, each old name's new one.
Renames = Mapping[str, Mapping[str, str]]


class Name(NamedTuple):
    #: What it is a name of, such as "leg". Names differ within a group.
    group: str
    text: str
    steps: Steps
    #: "keys" where it is the last step itself.
    role: Literal["defines", "uses", "keys"] = "uses"
    #: For a name inside a longer text: that text with a new name.
    rewrite: Callable[[str, str], str] | None = None


class Order(NamedTuple):
    """A plain list of names, and the lists that hold one item for each of them."""

    leader: Steps
    followers: Sequence[Steps]


def named(
    data: Any,
    group: str,
    *,
    defined: Sequence[str] = (),
    used: Sequence[str] = (),
    keyed: Sequence[str] = (),
) -> Iterator[Name]:
    """The names at these paths. Those of `keyed` lead to mappings whose keys are the names."""
    for patterns, is_definition in ((defined, True), (used, False)):
        for steps in (steps for pattern in patterns for steps in paths.find(data, pattern)):
            if isinstance(text := paths.get(data, steps), str) and text:
                yield Name(group, text, steps, "defines" if is_definition else "uses")
    for steps in (steps for pattern in keyed for steps in paths.find(data, f"{pattern}.*")):
        yield Name(group, str(steps[-1]), steps, "keys")


def definitions(names: Iterable[Name]) -> dict[str, list[Name]]:
    groups = defaultdict(list)
    for name in names:
        if name.role == "defines":
            groups[name.group].append(name)
    return groups


def renamed(data: Any, names: Iterable[Name], renames: Renames) -> Any:
    """A copy with the new names everywhere. Rows and keys keep their order."""
    data = copy.deepcopy(data)
    keys: dict[Steps, dict[str, str]] = defaultdict(dict)
    for name in names:
        if (new := renames.get(name.group, {}).get(name.text)) is None:
            continue
        if name.role == "keys":
            keys[name.steps[:-1]][name.text] = new
        else:
            whole = paths.get(data, name.steps)
            paths.put(data, name.steps, name.rewrite(whole, new) if name.rewrite else new)
    for steps in sorted(keys, key=len, reverse=True):
        items = paths.get(data, steps).items()
        paths.put(data, steps, {keys[steps].get(key, key): value for key, value in items})
    return data


def reworded(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """In a plain list, what each lost name has become, as far as that is beyond doubt.

    Position is no guide, since the list may have been reordered too.
    """
    lost, fresh = (
        [each for each in old if each not in new],
        [each for each in new if each not in old],
    )
    if len(lost) == len(fresh) == 1:
        return {lost[0]: fresh[0]}
    pairs = [(was, now) for was in lost for now in fresh if _words(was) == _words(now)]
    found = dict(pairs)
    if not found or not len(pairs) == len(found) == len(set(found.values())):
        return {}
    return found | reworded([found.get(each, each) for each in old], new)


def _words(text: str) -> list[str]:
    return text.casefold().replace("_", " ").replace("-", " ").split()
