"""Inputs as text, in a tree that follows their shape and carries their marks and links."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from analysis.workbench import paths
from analysis.workbench.links import Link
from analysis.workbench.shapes import Form, Shape, shape_of

#: The step from a number to its link, in an address such as "legs.0.length_m.@".
LINK = "@"
TRUE, FALSE = "true", "false"
#: Stands for a value that was not given, where None is a value.
ABSENT: Any = object()


@dataclass
class Entry:
    #: What was typed. Of a union, the number of the chosen member.
    text: str = ""
    #: A group's fields, a union's members as far as they were visited, or a number's link.
    parts: dict[str, "Entry"] = field(default_factory=dict)
    #: None for a list that is typed in one box.
    rows: list["Entry"] | None = None
    is_assumed: bool = False

    def packed(self) -> Any:
        if not (self.parts or self.is_assumed) and self.rows is None:
            return self.text
        parts = {name: part.packed() for name, part in self.parts.items()}
        rows = self.rows and [row.packed() for row in self.rows]
        return [self.text, parts, rows, self.is_assumed]

    @classmethod
    def unpacked(cls, packed: Any) -> Self:
        if isinstance(packed, str):
            return cls(packed)
        text, parts, rows, is_assumed = packed
        parts = {name: cls.unpacked(part) for name, part in parts.items()}
        return cls(text, parts, rows and [cls.unpacked(row) for row in rows], is_assumed)


def below(address: str, step: str | int) -> str:
    return f"{address}.{step}" if address else str(step)


def above(address: str) -> str:
    return address.rpartition(".")[0]


def chosen_member(shape: Shape, entry: Entry) -> tuple[str, Shape, Entry]:
    """A union's chosen member. What was typed for the others waits, in case they return."""
    numbers = [str(number) for number in range(len(shape.members))]
    step = entry.text if entry.text in numbers else "0"
    member = shape.members[int(step)]
    if step not in entry.parts:
        entry.parts[step] = Loader().load(member)
    return step, member, entry.parts[step]


def locate(shape: Shape, entry: Entry, address: str) -> tuple[Shape, Entry]:
    """Raises `LookupError` if there is no such place."""
    for step in address.split(".") if address else ():
        if entry.rows is not None and step.isdecimal():
            shape, entry = shape.item, entry.rows[int(step)]
            continue
        entry = entry.parts[step]
        if step == LINK:
            shape = shape_of(Link)
        else:
            shape = shape.members[int(step)] if shape.form is Form.UNION else shape.fields[step]
    return shape, entry


def text_of(value: Any) -> str:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


@dataclass
class Loader:
    assumed: frozenset[str] = frozenset()
    links: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._have_marked_items = {above(path) for path in (*self.assumed, *self.links)}

    def load(self, shape: Shape, value: Any = ABSENT, path: str = "") -> Entry:
        """The entry for a value or, without one, for the schema's default or a blank."""
        if value is ABSENT:
            value = shape.schema.get("default", ABSENT)
        entry = self._entry(shape, value, path)
        if shape.form is not Form.UNION:  # whose member has the same path, and takes the mark
            entry.is_assumed = path in self.assumed
            if path in self.links:
                entry.parts[LINK] = Loader().load(shape_of(Link), self.links[path])
        return entry

    def _entry(self, shape: Shape, value: Any, path: str) -> Entry:
        match shape.form:
            case Form.FIXED | Form.FILE:
                return Entry("" if value is ABSENT else json.dumps(value))
            case Form.UNION if value is not ABSENT:
                number = shape.member_for(value)
                member = self.load(shape.members[number], value, path)
                return Entry(str(number), {str(number): member})
            case Form.GROUP:
                given = {} if value is ABSENT else value
                given = {str(n): item for n, item in enumerate(given)} if shape.is_tuple else given
                return Entry(
                    parts={
                        name: self.load(part, given.get(name, ABSENT), below(path, name))
                        for name, part in shape.fields.items()
                    }
                )
            case Form.MAPPING:
                pairs = () if value is ABSENT else value.items()
                return Entry(rows=[self._pair(shape.item, k, v, path) for k, v in pairs])
            case Form.LIST:
                return self._list(shape, value, path)
        return Entry("" if value is ABSENT else text_of(value))

    def _pair(self, shape: Shape, key: str, value: Any, path: str) -> Entry:
        entry = self.load(shape.fields["value"], value, below(path, key))
        return Entry(parts={"key": Entry(key), "value": entry})

    def _list(self, shape: Shape, value: Any, path: str) -> Entry:
        if shape.is_series and path not in self._have_marked_items:
            items = [] if value is ABSENT else [text_of(item) for item in value]
            # Text that a box of lines would alter keeps a row of its own.
            if all(item and item == item.strip() and "\n" not in item for item in items):
                return Entry(("; " if shape.item.form is Form.NUMBER else "\n").join(items))
        if value is ABSENT:
            value = [ABSENT] * shape.schema.get("minItems", 0)
        return Entry(
            rows=[self.load(shape.item, item, below(path, n)) for n, item in enumerate(value)]
        )


def name_of_row(entry: Entry) -> str:
    names = (entry.parts[name].text for name in paths.NAMING_FIELDS[::-1] if name in entry.parts)
    return next(filter(None, names), "")
