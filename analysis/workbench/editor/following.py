"""When a name or an order is changed on a page, the rest of the draft follows at once.

Typing moves no row, so the entries before and after it can be compared place by place. What was
itself retyped on that page is left as it was typed.
"""

import json
from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from analysis.workbench import paths
from analysis.workbench.editor.entries import Entry, above, locate
from analysis.workbench.editor.reading import Reading, items_in
from analysis.workbench.kind import Kind
from analysis.workbench.names import Name, Renames, definitions, renamed, reworded
from analysis.workbench.shapes import Form, Shape, shape_of


def follow(kind: Kind[Any], was: Entry, now: Entry) -> tuple[Renames, dict[str, list[str]]]:
    """Alter `now`. Returns what was renamed, and by address what the user must check."""
    shape = shape_of(kind.inputs)
    before, after = Reading(shape, was), Reading(shape, now)
    names = list(kind.names(before.inputs))
    renames = _renames(names, after.inputs)
    carried = renamed(before.inputs, names, renames)
    orders = [
        (leader, [at for steps in followers if (at := before.addresses.get(paths.join(steps)))])
        for leader, followers in kind.orders(before.inputs)
    ]
    untouched = {
        at
        for _leader, followers in orders
        for at in followers
        if locate(shape, was, at)[1] == locate(shape, now, at)[1]
    }
    _retype(shape, was, now, before.inputs, carried)
    doubts = {}
    for leader, followers in orders:
        address = before.addresses[paths.join(leader)]
        old, new = paths.get(carried, leader), Reading(*locate(shape, now, address)).inputs
        if sorted(old) == sorted(new) and len(set(old)) == len(old):
            for at in untouched.intersection(followers) if old != new else ():
                _reorder(*locate(shape, now, at), [old.index(name) for name in new])
        elif len(old) == len(new) and len(set(old) - set(new)) > 1:
            doubts[address] = [
                _(
                    "Several of these were changed at once, so their numbers could not be moved "
                    "with them. Check that the numbers are in this order, and then save."
                )
            ]
    return renames, doubts


def _renames(names: list[Name], after: Any) -> Renames:
    found = {}
    for group, defined in definitions(names).items():
        if isinstance(defined[0].steps[-1], int):
            is_one_list = len({above(paths.join(name.steps)) for name in defined}) == 1
            listed = paths.get(after, defined[0].steps[:-1])
            found[group] = reworded([name.text for name in defined], listed) if is_one_list else {}
            continue
        # A copy of a row that is given its own name is no renaming, nor is a name that is taken.
        news, olds = defaultdict(set), defaultdict(set)
        for name in defined:
            news[name.text].add(new := paths.get(after, name.steps))
            olds[new].add(name.text)
        found[group] = {
            old: new
            for old, (new, *others) in news.items()
            if new and new != old and not others and len(olds[new]) == 1
        }
    return {group: pairs for group, pairs in found.items() if pairs}


def _retype(shape: Shape, was: Entry, now: Entry, old: Any, new: Any) -> None:
    """Write the texts in which `new` differs from `old`."""
    # Rows of a mapping that share a name read as one, and cannot be told apart.
    if old == new or (
        shape.form is Form.MAPPING and not len(was.rows or ()) == len(old) == len(new)
    ):
        return
    rows = zip(was.rows or (), now.rows or (), strict=True)
    if shape.form is Form.GROUP:
        for name in shape.fields.keys() & old.keys():
            _retype(shape.fields[name], was.parts[name], now.parts[name], old[name], new[name])
    elif shape.form is Form.MAPPING:
        for (row, same), *pairs in zip(rows, old.items(), new.items(), strict=False):
            _retype(shape.item, row, same, *({"key": key, "value": value} for key, value in pairs))
    elif was.rows is not None:
        for (row, same), item, other in zip(rows, old, new, strict=True):
            _retype(shape.item, row, same, item, other)
    elif shape.form is Form.FIXED:
        now.text = json.dumps(new)
    elif shape.form is Form.LIST:
        names = dict(zip(old, new, strict=True))
        items = items_in(shape, now.text)
        is_by_hand = now.text != was.text and not (set(new) - set(old)).isdisjoint(items)
        if now.text == was.text or not (is_by_hand or set(new) == set(old)):
            now.text = "\n".join(names.get(item, item) for item in items)
    elif now.text == was.text:
        now.text = new


def _reorder(shape: Shape, entry: Entry, order: list[int]) -> None:
    if entry.rows is not None:
        if len(entry.rows) == len(order):
            entry.rows = [entry.rows[number] for number in order]
    elif not Reading(shape, entry).errors and len(items := items_in(shape, entry.text)) == len(
        order
    ):
        between = "; " if shape.item.form is Form.NUMBER else "\n"
        entry.text = between.join(items[number] for number in order)
