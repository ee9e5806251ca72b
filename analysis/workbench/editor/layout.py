"""As much of a draft as fits on one page, as parts for the templates in analysis/editor/."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from analysis.engines.quantities import Quantity
from analysis.workbench.editor import controls
from analysis.workbench.editor.draft import ASSUMED, VALUE, Draft
from analysis.workbench.editor.entries import LINK, Entry, below, chosen_member, name_of_row
from analysis.workbench.editor.reading import Reading
from analysis.workbench.links import Link
from analysis.workbench.lookups import Lookups
from analysis.workbench.quantities import label_of
from analysis.workbench.shapes import Form, Shape, shape_of

#: Past this many controls, the remaining lists and groups are buttons that open them.
ROOM = 900
MOST_COLUMNS = 12
TABLE_ROWS, CARD_ROWS = 50, 10
#: Cards are folded when there are more than this.
OPEN_CARDS = 3


@dataclass
class Part:
    template: str
    address: str
    label: str
    hint: str = ""
    errors: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    #: None where there is no tick box for it.
    is_assumed: bool | None = None
    control: str = ""
    parts: list["Part"] = field(default_factory=list)
    #: What only its own template reads.
    extra: dict[str, Any] = field(default_factory=dict)

    @property
    def template_name(self) -> str:
        return f"analysis/editor/{self.template}.html"


class Layout:
    def __init__(
        self, draft: Draft, errors: Mapping[str, list[str]], notices: Mapping[str, list[str]]
    ) -> None:
        self.draft, self.errors, self.notices = draft, errors, notices
        typed = Reading(draft.shape, draft.root) if draft.kind.own_lookups else None
        self.lookups = Lookups(draft.kind, typed and typed.inputs, typed.links if typed else None)
        #: The addresses that are on the page.
        self.shown: set[str] = set()
        self._room = ROOM
        draft.ticks = []
        self.top = self._part(*draft.at(draft.focus), draft.focus, "")

    def _part(self, shape: Shape, entry: Entry, address: str, label: str, model: str = "") -> Part:
        if shape.form is Form.FILE:
            part = self._new("file", shape, entry, address, label)
            part.extra = {"file": json.loads(entry.text or "null"), "may_clear": shape.is_optional}
            return part
        if shape.is_cell and entry.rows is None:
            return self._field(shape, entry, address, label, model)
        if self._room <= 0:
            return Part("closed", address, label, shape.hint)
        if shape.form is Form.UNION:
            return self._union(shape, entry, address, label)
        if shape.form is Form.GROUP:
            part = self._new("group", shape, entry, address, label)
            part.parts = self._fields(shape, entry, address)
            return part
        return self._list(shape, entry, address, label)

    def _new(
        self, template: str, shape: Shape, entry: Entry, address: str, label: str, mark: bool = True
    ) -> Part:
        self.shown.add(address)
        self._room -= 1
        errors, notices = self.errors.get(address, []), self.notices.get(address, [])
        part = Part(template, address, label, shape.hint, errors, notices)
        if mark and address and LINK not in address:
            part.is_assumed = entry.is_assumed
            self.draft.ticks.append(ASSUMED + address)
        return part

    def _fields(self, shape: Shape, entry: Entry, address: str) -> list[Part]:
        return [
            self._part(part, entry.parts[name], below(address, name), part.heading, _model(entry))
            for name, part in shape.fields.items()
            if part.form is not Form.FIXED and self.draft.is_on_step(below(address, name))
        ]

    def _field(self, shape: Shape, entry: Entry, address: str, label: str, model: str) -> Part:
        is_numeric = Form.NUMBER in (shape.form, shape.is_series and shape.item.form)
        part = self._new("field", shape, entry, address, label or shape.heading_at(()), False)
        if (is_numeric or shape.form is Form.CHOICE or entry.is_assumed) and LINK not in address:
            part.is_assumed = entry.is_assumed
            self.draft.ticks.append(ASSUMED + address)
        if shape.is_series and shape.item.form is not Form.CHOICE:
            how = _("Numbers parted by semicolons.") if is_numeric else _("One a line.")
            part.hint = f"{part.hint} {how}".strip()
        part.control = self._control(shape, entry, part, model)
        part.extra = {
            "may_link": shape.form is Form.NUMBER and shape.quantity and LINK not in address,
            "quantity": label_of(shape.quantity),
            "may_split": is_numeric and shape.is_series,
            "is_wide": shape.is_series or "<textarea" in part.control or LINK in entry.parts,
            "is_tick": shape.form is Form.FLAG and not shape.is_optional,
            "refreshes": _refreshes(shape),
        }
        if LINK in entry.parts:
            link = entry.parts[LINK]
            part.parts = [self._union(shape_of(Link), link, below(address, LINK), _("Taken from"))]
        return part

    def _control(self, shape: Shape, entry: Entry, part: Part, model: str) -> str:
        in_table = part.template == "cell"
        attributes = _attributes(part) | {"data-refresh": _refreshes(shape)}
        if in_table:
            attributes["aria-label"] = part.label
        if controls.is_tick(shape):
            self.draft.ticks.append(VALUE + part.address)
        listed = shape.item if shape.is_series else shape
        if LINK in part.address:
            options = self.lookups.for_link(listed, model, self._wanted_by(part.address))
        else:
            options = self.lookups.options(listed, model)
        self._room -= len(options) // 20
        return controls.control(shape, entry.text, options, attributes, in_table)

    def _wanted_by(self, address: str) -> Quantity | None:
        """The quantity of the number whose link holds this address."""
        return self.draft.at(address.partition(f".{LINK}")[0])[0].quantity

    def _union(self, shape: Shape, entry: Entry, address: str, label: str) -> Part:
        step, member, chosen = chosen_member(shape, entry)
        part = self._new("union", shape, entry, address, label, mark=False)
        options = {str(number): each.member_label for number, each in enumerate(shape.members)}
        naming = {"aria-label": label or _("Kind"), "data-refresh": True}
        part.control = controls.select(options, [step], _attributes(part) | naming)
        if member.form is not Form.FIXED:
            inner = member.heading_at(()) if member.is_cell else ""
            part.parts = [self._part(member, chosen, below(address, step), inner)]
        return part

    def _list(self, shape: Shape, entry: Entry, address: str, label: str) -> Part:
        rows, cells = entry.rows or [], self._cells(shape.item, below(address, 0))
        fields = shape.item.fields if shape.item.form is Form.GROUP else {}
        shown = [f for name, f in fields.items() if self.draft.is_on_step(f"{address}.0.{name}")]
        is_whole = len(shown) == len(fields)
        is_flat = shape.item.is_flat() if is_whole else all(field.is_flat(2) for field in shown)
        is_table = is_flat and len(cells) <= MOST_COLUMNS and not shape.has_cards
        part = self._new("table" if is_table else "cards", shape, entry, address, label)
        size = TABLE_ROWS if is_table else CARD_ROWS
        turned_to = self.draft.turned_to.get(address, -1)
        first = max(min(turned_to, len(rows) - 1), 0) // size * size
        for number, row in enumerate(rows[first : first + size], start=first):
            at = below(address, number)
            if is_table:
                part.parts.append(self._table_row(shape.item, row, at, number))
            else:
                card = self._part(shape.item, row, at, "")
                has_error = any(f"{place}.".startswith(f"{at}.") for place in self.errors)
                is_open = len(rows) <= OPEN_CARDS or has_error or number == turned_to
                details = {"number": number + 1, "is_open": is_open}
                part.parts.append(Part("card", at, name_of_row(row), parts=[card], extra=details))
        part.extra = {
            "columns": [(shape.item.heading_at(names), cell.hint) for names, cell in cells],
            # An upload replaces whole rows, so it would lose what another step holds of them.
            "may_upload": bool(cells) and is_whole,
            "count": len(rows),
            "first": first + 1,
            "last": first + len(part.parts),
            "previous": below(address, first - size) if first else "",
            "next": below(address, first + size) if first + size < len(rows) else "",
        }
        return part

    def _cells(self, row: Shape, address: str) -> list[tuple[tuple[str, ...], Shape]]:
        is_on_step = self.draft.is_on_step
        return [cell for cell in row.cells() if is_on_step(".".join([address, *cell[0]]))]

    def _table_row(self, shape: Shape, entry: Entry, address: str, number: int) -> Part:
        row = self._new("row", shape, entry, address, name_of_row(entry))
        row.extra = {"number": number + 1}
        for names, cell_shape in self._cells(shape, address):
            cell, at = entry, address
            for name in names:
                cell, at = cell.parts[name], below(at, name)
            label = _("%(column)s, row %(number)d") % {
                "column": shape.heading_at(names),
                "number": number + 1,
            }
            part = self._new("cell", cell_shape, cell, at, label, mark=False)
            part.hint = ""
            if LINK in cell.parts or cell.rows is not None:
                part.extra = {"opens": _("Linked") if cell.parts else _("Open")}
            else:
                part.control = self._control(cell_shape, cell, part, _model(entry))
            part.extra["heading"] = shape.heading_at(names)
            part.extra["is_assumed"] = cell.is_assumed and cell is not entry
            row.parts.append(part)
        if shape.is_cell:
            row.errors = []  # its one cell shows them
        return row


def _model(group: Entry) -> str:
    return group.parts["model"].text if "model" in group.parts else ""


def _refreshes(shape: Shape) -> bool:
    """Whether the choice decides what another list offers."""
    return shape.name == "model" and shape.lookup.startswith("model")


def _attributes(part: Part) -> dict[str, Any]:
    own = VALUE + part.address
    described = [f"{own}-hint"] * bool(part.hint) + [f"{own}-error"] * bool(part.errors)
    return {
        "name": own,
        "id": own,
        "aria-invalid": "true" if part.errors else None,
        "aria-describedby": " ".join(described) or None,
    }


def trail(draft: Draft, address: str) -> list[tuple[str, str]]:
    """The address and the name of each part on the way to an address."""
    steps, found = address.split(".") if address else [], []
    for end in range(1, len(steps) + 1):
        parent, at = draft.at(".".join(steps[: end - 1]))[0], ".".join(steps[:end])
        shape, entry = draft.at(at)
        if parent.form in (Form.LIST, Form.MAPPING):
            row = _("Row %(number)d") % {"number": int(steps[end - 1]) + 1}
            found.append((at, name_of_row(entry) or row))
        elif parent.form is Form.GROUP:
            found.append((at, shape.label))
    return found


def showing_errors(
    draft: Draft, errors: Mapping[str, list[str]], notices: Mapping[str, list[str]]
) -> Layout:
    """A layout that is turned to the first error, if that would be out of sight."""
    first = next((address for address in errors if address), "")
    draft.turn_to_step_of(first)
    layout = Layout(draft, errors, notices)
    if not first or first in layout.shown:
        return layout
    steps = first.split(".")
    for end, step in enumerate(steps):
        if step.isdecimal():
            draft.turned_to[".".join(steps[:end])] = int(step)
    for end in range(len(steps) + 1):
        draft.focus = ".".join(steps[:end])
        if first in (layout := Layout(draft, errors, notices)).shown:
            break
    return layout
