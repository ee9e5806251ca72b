"""From entries back to inputs, marks and links."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from accidents.parsing import ParseError
from analysis.workbench.editor.entries import ABSENT, LINK, TRUE, Entry, above, below, chosen_member
from analysis.workbench.editor.numbers import parse_number, split_numbers, stand_in
from analysis.workbench.links import Link
from analysis.workbench.problems import InvalidInputsError, Problem, validate
from analysis.workbench.shapes import Form, Shape, shape_of

#: No schema takes this for a number. None might pass for a blank, and lead to false complaints.
UNREADABLE = "?"


class Reading:
    """A path leads through the inputs, and an address through the entries."""

    def __init__(self, shape: Shape, entry: Entry, address: str = "") -> None:
        self.assumed: list[str] = []
        self.links: dict[str, Any] = {}
        #: Messages by address.
        self.errors: defaultdict[str, list[str]] = defaultdict(list)
        self.addresses: dict[str, str] = {}
        self.inputs = self._read(shape, entry, address, "")

    def place(self, problems: Iterable[Problem]) -> None:
        """Put each problem beside its field, unless that field could not even be read."""
        unread = set(self.errors)
        for path, message in problems:
            while path not in self.addresses:
                path = above(path)
            if (address := self.addresses[path]) not in unread:
                self.errors[address].append(message)

    def _read(self, shape: Shape, entry: Entry, address: str, path: str) -> Any:
        self.addresses[path] = address
        if entry.is_assumed and path:
            self.assumed.append(path)
        if LINK in entry.parts:
            self._read_link(entry.parts[LINK], below(address, LINK), path)
            if not entry.text.strip():
                return stand_in(shape)
        try:
            return self._value(shape, entry, address, path)
        except ParseError as error:
            self.errors[address].append(str(error))
            return UNREADABLE

    def _value(self, shape: Shape, entry: Entry, address: str, path: str) -> Any:
        match shape.form:
            case Form.UNION:
                step, member, part = chosen_member(shape, entry)
                return self._read(member, part, below(address, step), path)
            case Form.GROUP:
                values = {
                    name: self._read(
                        field, entry.parts[name], below(address, name), below(path, name)
                    )
                    for name, field in shape.fields.items()
                }
                given = {name: value for name, value in values.items() if value is not ABSENT}
                return list(given.values()) if shape.is_tuple else given
            case Form.MAPPING:
                return self._mapping(shape, entry, address, path)
            case Form.LIST if entry.rows is not None:
                return [
                    self._read(shape.item, row, below(address, n), below(path, n))
                    for n, row in enumerate(entry.rows)
                ]
            case Form.LIST:
                return [_plain(shape.item, item) for item in items_in(shape, entry.text)]
        return _plain(shape, entry.text)

    def _mapping(self, shape: Shape, entry: Entry, address: str, path: str) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for number, row in enumerate(entry.rows or ()):
            key, at = row.parts["key"].text.strip(), below(address, number)
            if not key or key in values:
                self.errors[below(at, "key")].append(_("Each row needs a name of its own."))
            if row.is_assumed:
                self.assumed.append(below(path, key))
            values[key] = self._read(
                shape.item.fields["value"], row.parts["value"], below(at, "value"), below(path, key)
            )
        return values

    def _read_link(self, entry: Entry, address: str, path: str) -> None:
        link = Reading(shape_of(Link), entry, address)
        try:
            validate(Link, link.inputs)
        except InvalidInputsError as error:
            link.place(error.problems)
        self.errors.update(link.errors)
        self.links[path] = link.inputs


def items_in(shape: Shape, text: str) -> list[str]:
    if shape.item.form is Form.NUMBER:
        return split_numbers(text, shape.item)
    return [line.strip() for line in text.split("\n") if line.strip()]


def _plain(shape: Shape, text: str) -> Any:
    if shape.form is Form.FIXED and ("const" in shape.schema or shape.schema.get("type") == "null"):
        return shape.schema.get("const")
    if shape.form in (Form.FIXED, Form.FILE):
        return json.loads(text) if text else ABSENT
    if shape.form is Form.NUMBER:
        return parse_number(text, shape)
    if not text and shape.is_optional:
        return None
    if shape.form is Form.FLAG:
        return text == TRUE
    if "enum" in shape.schema:
        return next((value for value in shape.schema["enum"] if str(value) == text), text or None)
    return text
