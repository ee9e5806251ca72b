"""Keeping marks and links with their inputs while rows are renamed and moved."""

import copy
import json
from collections.abc import Iterable, Sequence
from typing import Any

from analysis.workbench import paths
from analysis.workbench.kind import Kind
from analysis.workbench.names import Name, Renames, definitions, renamed, reworded
from analysis.workbench.paths import Steps


class Carrier:
    """From one version's inputs to the next, both as plain and valid data.

    `renames` are the steps by which names were changed. Without them, a row that differs only in
    its names is taken to have been renamed.
    """

    def __init__(
        self, kind: Kind[Any], old: Any, new: Any, renames: Sequence[Renames] | None = None
    ) -> None:
        self.kind, self.old, self.new = kind, old, new
        #: The old inputs under their new names, with everything still in its old place.
        self.renamed = old
        if renames is None:
            for _level in ("rows", "the names within a row"):
                self._rename(self._inferred())
        for step in renames or ():
            self._rename(step)
        self._aligned = copy.deepcopy(self.renamed)
        #: By the steps to a list that follows an `Order`, the new position of each item.
        self._positions: dict[Steps, list[int | None]] = {}
        self._align()

    def paths(self, given: Iterable[str]) -> dict[str, str]:
        """Where each path now leads. One whose input has gone is left out."""
        moved = {}
        for path in given:
            for steps in paths.find(self.old, path)[:1]:
                if found := self._moved(paths.by_position(steps, self.old, self.renamed)):
                    moved[path] = paths.join(found)
        return moved

    def _rename(self, renames: Renames) -> None:
        if not renames:
            return
        names = list(self.kind.names(self.renamed))
        whole = {}
        for group, defined in definitions(names).items():
            new = dict(renames.get(group, {}))
            # A name that was freed by a removal, and then taken, must not join two rows into one.
            taken = {new[name.text] for name in defined if name.text in new}
            whole[group] = {n.text: f"{n.text}-removed" for n in defined if n.text in taken} | new
        self.renamed = renamed(self.renamed, names, whole)

    def _inferred(self) -> Renames:
        before, after = (definitions(self.kind.names(data)) for data in (self.renamed, self.new))
        texts = [{n.text for names in each.values() for n in names} for each in (before, after)]
        found = {}
        for group, olds in before.items():
            news = after.get(group, [])
            if isinstance(olds[0].steps[-1], int):
                found[group] = reworded([n.text for n in olds], [n.text for n in news])
            else:
                found[group] = self._alike(olds, news, texts[0] ^ texts[1])
        return {group: pairs for group, pairs in found.items() if pairs}

    def _alike(self, olds: list[Name], news: list[Name], changed: set[str]) -> dict[str, str]:
        """The lost and the fresh names whose rows are the same but for the `changed` names."""

        def contents(names: list[Name], others: list[Name], data: Any) -> dict[Name, str]:
            kept = {name.text for name in others}
            rows = {n: paths.get(data, n.steps[:-1]) for n in names if n.text not in kept}
            return {name: json.dumps(_masked(row, changed)) for name, row in rows.items()}

        lost, fresh = contents(olds, news, self.renamed), contents(news, olds, self.new)
        pairs = {}
        for name, content in lost.items():
            alike = [each for each in fresh if fresh[each] == content]
            if len(alike) > 1 or list(lost.values()).count(content) > 1:
                alike = [each for each in alike if each.steps == name.steps]
            if alike:
                pairs[name.text] = alike[0].text
        return pairs

    def _align(self) -> None:
        for leader, followers in self.kind.orders(self.renamed):
            moved = self._moved(leader)
            was, now = paths.get(self.renamed, leader), paths.get(self.new, moved) if moved else []
            positions = [now.index(name) if name in now else None for name in was]
            for steps in followers:
                self._positions[steps] = positions
                items = paths.get(self._aligned, steps)
                if sorted(was) == sorted(now) and len(items) == len(was):
                    items[:] = [items[was.index(name)] for name in now]

    def _moved(self, steps: Steps) -> Steps | None:
        old, new = self._aligned, self.new
        found: list[str | int] = []
        for depth, step in enumerate(steps):
            onward: str | int | None = None
            if isinstance(old, dict) and isinstance(new, dict):
                onward = step if step in new else None
            elif isinstance(old, list) and isinstance(new, list) and isinstance(step, int):
                positions = self._positions.get(steps[:depth], ())
                onward = positions[step] if step < len(positions) else paths.row_in(new, old, step)
                onward = onward if onward is not None and onward < len(new) else None
            if onward is None:
                return None
            found.append(onward)
            old, new = old[step], new[onward]
        return tuple(found)


def _masked(value: Any, names: set[str]) -> Any:
    if isinstance(value, dict):
        return sorted(json.dumps([_masked(each, names) for each in pair]) for pair in value.items())
    if isinstance(value, list):
        items = [_masked(item, names) for item in value]
        return sorted(items) if all(isinstance(item, str) for item in items) else items
    return "" if isinstance(value, str) and value in names else value
