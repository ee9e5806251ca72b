"""A model's inputs in words, as tables to read."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from analysis.blocks import Block, Cell, Column, Heading, Note, Table, format_number
from analysis.models import ModelVersion
from analysis.workbench import paths
from analysis.workbench.editor.entries import below
from analysis.workbench.jsonable import to_plain
from analysis.workbench.kind import Kind
from analysis.workbench.links import ModelLink, parse_link
from analysis.workbench.lookups import Lookups
from analysis.workbench.problems import InvalidInputsError, Problem, validate
from analysis.workbench.register import FIGURES, Accidents
from analysis.workbench.registry import get_kind
from analysis.workbench.shapes import Form, Shape, shape_of

MOST_ROWS, MOST_TABLES = 100, 20
#: Enough digits to show a typed number as it was typed.
EXACT = ",.12g"
#: Whether a path is to be listed.
Shows = Callable[[str], bool]


@dataclass(frozen=True)
class Place:
    """One input, or one group or list of them."""

    shape: Shape
    value: Any
    path: str
    names: tuple[str, ...]

    @property
    def label(self) -> str:
        return " › ".join(self.names)

    def children(self) -> Iterator["Place"]:
        shape, value = self.shape, self.value
        if shape.form is Form.UNION:
            yield Place(shape.members[shape.member_for(value)], value, self.path, self.names)
        elif shape.form is Form.GROUP:
            for name, field in shape.fields.items():
                item = value[int(name)] if shape.is_tuple else value.get(name)
                yield self._child(field, item, name, field.label)
        elif shape.form is Form.MAPPING:
            for key, item in value.items():
                yield self._child(shape.item.fields["value"], item, key, key)
        elif shape.form is Form.LIST and not shape.is_series:
            names = [_name_of(item) for item in value]
            are_distinct = len(set(names)) == len(names)
            for number, (name, item) in enumerate(zip(names, value, strict=True)):
                row = _("Row %(number)d") % {"number": number + 1}
                yield self._child(shape.item, item, number, (are_distinct and name) or row)

    def _child(self, shape: Shape, value: Any, step: str | int, name: str) -> "Place":
        return Place(shape, value, below(self.path, step), (*self.names, name))

    def leaves(self) -> Iterator["Place"]:
        if self.is_leaf:
            yield self
        for child in self.children():
            yield from child.leaves()

    @property
    def is_leaf(self) -> bool:
        return self.shape.is_cell or self.shape.form in (Form.FILE, Form.FIXED)


def _name_of(row: Any) -> str:
    names = map(row.get, paths.NAMING_FIELDS[::-1]) if isinstance(row, dict) else ()
    return next((name for name in names if name and isinstance(name, str)), "")


class Listing:
    """With `filled`, a run's inputs, linked numbers are shown with their values."""

    def __init__(self, version: ModelVersion, filled: Any = None) -> None:
        self.kind: Kind[Any] = get_kind(version.model.kind)
        self.assumed, self.links = set(version.assumed), version.links
        self.is_filled = filled is not None
        self._inputs = validate(self.kind.inputs, filled or version.inputs)
        self.top = Place(shape_of(self.kind.inputs), to_plain(self._inputs), "", ())
        self.lookups = Lookups(self.kind, self.top.value, self.links)

    def label_at(self, path: str) -> str:
        place = self.top
        while place.path != path:
            onward = (p for p in place.children() if f"{path}.".startswith(f"{p.path}."))
            if not (found := next(onward, None)):
                return path if place is self.top else place.label
            place = found
        return place.label

    def named(self, error: InvalidInputsError) -> InvalidInputsError:
        """The same problems, under their inputs' names."""
        named = [Problem(self.label_at(path), message) for path, message in error.problems]
        return InvalidInputsError(named)

    def blocks(self, most_rows: int | None = MOST_ROWS) -> list[Block]:
        if not self.kind.steps:
            return self._blocks(lambda _path: True, most_rows)
        blocks: list[Block] = []
        for number, step in enumerate(self.kind.steps, start=1):
            if tables := self._blocks(step.shows, most_rows):
                blocks += [Heading(step.heading(number), 2), *tables]
        return blocks

    def _blocks(self, shows: Shows, most_rows: int | None) -> list[Block]:
        single: list[Place] = []
        lists: list[Place] = []
        self._sort(self.top, single, lists, shows)
        tables = [self._values(_("Single values"), single, most_rows)] * bool(single)
        for place in lists[: most_rows and MOST_TABLES]:
            if place.shape.form is Form.LIST:
                tables.append(self._table(place, shows, most_rows))
            else:
                card: list[Place] = []
                self._sort(replace(place, names=()), card, [], shows)
                tables.append(self._values(place.label, card, most_rows))
        if most_rows and len(lists) > MOST_TABLES:
            message = _("Further tables, which a run's workbook holds: %(count)d.")
            return [*tables, Note(message % {"count": len(lists) - MOST_TABLES})]
        return list(tables)

    def _sort(self, place: Place, single: list[Place], lists: list[Place], shows: Shows) -> None:
        """Into single values, and lists and cards that each make a table."""
        shape = place.shape
        if not shows(place.path):
            return
        if place.is_leaf:
            is_marked = place.path in self.links or place.path in self.assumed
            if is_marked or not (shape.form is Form.FIXED or place.value in (None, "", [])):
                single.append(place)
        elif shape.has_cards:
            lists += place.children()
        elif shape.form is Form.LIST and shape.item.is_flat() and not shape.item.is_cell:
            lists += [place] * bool(place.value)
        elif shape.form is Form.LIST and self.kind.steps:
            # A step shows few enough of a row's values for a table. The rows' own lists follow.
            lists += [place] * bool(place.value)
            for row in place.children():
                self._sort(row, [], lists, shows)
        else:
            if shape.form is Form.UNION and isinstance(place.value, dict):
                single.append(place)
            for child in place.children():
                self._sort(child, single, lists, shows)

    def _values(self, title: str, places: list[Place], most_rows: int | None) -> Table:
        columns = [Column(_("Input")), Column(_("Value")), Column(_("Unit")), Column(_("Basis"))]
        rows = [
            [place.label, self._cell(place), place.shape.unit, self.basis(place)]
            for place in places[:most_rows]
        ]
        return _trimmed(title, columns, rows, len(places))

    def _table(self, place: Place, shows: Shows, most_rows: int | None) -> Table:
        item = place.shape.item
        shown = {n: cell for n, cell in item.cells() if shows(paths.join([place.path, 0, *n]))}
        columns = [
            Column(item.heading_at(names), EXACT if cell.form is Form.NUMBER else "")
            for names, cell in shown.items()
        ]
        rows = []
        for row in list(place.children())[:most_rows]:
            wanted = {paths.join([row.path, *names]) for names in shown}
            cells = [leaf for leaf in row.leaves() if leaf.path in wanted]
            whole = self.basis(row)
            notes = [
                f"{c.shape.label}: {b}" for c in cells if (b := self.basis(c)) not in ("", whole)
            ]
            rows.append([*map(self._cell, cells), "\n".join(filter(None, [whole, *notes]))])
        title = place.label
        if own := self._own_tables.get(place.path):
            title, columns = own.title, list(own.columns)
            rows = [[*cells, row[-1]] for cells, row in zip(own.body_cells(), rows, strict=False)]
        return _trimmed(title, [*columns, Column(_("Basis"))], rows, len(place.value))

    @cached_property
    def _own_tables(self) -> Mapping[str, Table]:
        return self.kind.tables(self._inputs) if self.kind.tables else {}

    def _cell(self, place: Place) -> Cell:
        if place.path in self.links:
            return Cell(place.value, format=",.6g") if self.is_filled else Cell(_("Linked"))
        if paths.is_number(place.value):
            return Cell(place.value, format=_format_of(place))
        return Cell(self.text(place))

    def text(self, place: Place) -> str:
        shape, value = place.shape, place.value
        if value is None:
            return ""
        match shape.form:
            case Form.NUMBER:
                return format_number(value, _format_of(place))
            case Form.FLAG:
                return _("Yes") if value else _("No")
            case Form.CHOICE:
                return self.lookups.options(shape).get(str(value), str(value))
            case Form.LIST:
                return "; ".join(self.text(Place(shape.item, item, "", ())) for item in value)
            case Form.UNION:
                return shape.members[shape.member_for(value)].member_label
            case Form.FILE:
                return f"{value['name']} (SHA-256 {value['sha256'][:12]}…)"
            case Form.FIXED if isinstance(value, dict | list):
                digest = hashlib.sha256(json.dumps(value).encode()).hexdigest()[:8]
                return _("Data with the checksum %(checksum)s") % {"checksum": digest}
        return str(value)

    def basis(self, place: Place) -> str:
        """Whether it is assumed, and where it is taken from."""
        steps = place.path.split(".")
        items = range(len(place.value)) if place.shape.is_series else ()
        within = [below(place.path, number) for number in items]
        around = [".".join(steps[:end]) for end in range(1, len(steps) + 1)]
        notes = [_("Assumed")] * (not self.assumed.isdisjoint([*around, *within]))
        linked = [self.links[path] for path in (place.path, *within) if path in self.links]
        return ". ".join([*notes, *map(self.source_of, linked)])

    def source_of(self, stored: Any) -> str:
        link = parse_link(stored)
        if isinstance(link, ModelLink):
            return _("From “%(model)s”: %(result)s") % {
                "model": self.lookups.named("model").get(link.model, link.model),
                "result": self.lookups.named(f"result:{link.model}").get(link.key, link.key),
            }
        chosen = Place(shape_of(Accidents), to_plain(link.accidents), "", ()).leaves()
        terms = [f"{place.label}: {self.text(place)}" for place in chosen if place.value]
        figure = _(FIGURES[link.figure]) + (f" ({'; '.join(terms)})" if terms else "")
        return _("From the register: %(figure)s") % {"figure": figure}

    def in_words(self, place: Place) -> str:
        shown = "" if place.path in self.links else self.text(place)
        value = f"{shown} {place.shape.unit}".strip() if shown else ""
        basis = self.basis(place)
        return f"{value} ({basis})" if value and basis else value or basis


def _format_of(place: Place) -> str:
    """A whole number of four digits may be a year, so it is not grouped."""
    return "d" if isinstance(place.value, int) and abs(place.value) < 10_000 else EXACT


def _trimmed(title: str, columns: list[Column], rows: Sequence[Sequence[Any]], total: int) -> Table:
    """Without the columns that are empty throughout."""
    kept = [
        index
        for index in range(len(columns))
        if not index or any(getattr(row[index], "value", row[index]) != "" for row in rows)
    ]
    note = _("The first %(shown)d of %(total)d rows. A run's workbook holds them all.")
    return Table(
        title,
        [columns[index] for index in kept],
        [[row[index] for index in kept] for row in rows],
        note=note % {"shown": len(rows), "total": total} if total > len(rows) else "",
    )
