"""An input schema as the editor and the listings see it: what to draw, and what to call it."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import BaseModel

from analysis.engines.quantities import BY_UNIT, Quantity

Schema = dict[str, Any]
#: Said of a list, these hold for its items.
_INHERITED = ("x-unit", "x-lookup", "x-labels", "x-quantity")


class Form(Enum):
    NUMBER = auto()
    TEXT = auto()
    CHOICE = auto()
    FLAG = auto()
    FILE = auto()
    #: A constant, a hidden value, or one that no form could hold.
    FIXED = auto()
    GROUP = auto()
    LIST = auto()
    MAPPING = auto()
    UNION = auto()


_SCALARS = (Form.NUMBER, Form.TEXT, Form.CHOICE, Form.FLAG)
_BY_TYPE = {
    "number": Form.NUMBER,
    "integer": Form.NUMBER,
    "string": Form.TEXT,
    "boolean": Form.FLAG,
    "array": Form.LIST,
}


_shapes: dict[type[BaseModel], "Shape"] = {}


def shape_of(inputs: type[BaseModel]) -> "Shape":
    if inputs not in _shapes:
        schema = inputs.model_json_schema()
        _shapes[inputs] = Shape(schema | {"description": ""}, schema.get("$defs", {}))
    return _shapes[inputs]


class Shape:
    """One node of a JSON schema. Its children are made when asked for, as a schema may recur."""

    def __init__(self, schema: Schema, definitions: Schema, name: str = "") -> None:
        self.definitions, self.name = definitions, name
        self.schema = self._resolved(schema)
        members = self.schema.get("anyOf", ())
        others = [member for member in members if member.get("type") != "null"]
        self.is_optional = len(others) < len(members)
        if others and all(member.get("type") in ("number", "integer") for member in others):
            others = sorted(others, key=lambda member: member["type"] != "number")[:1]
        if len(others) == 1:
            outer = {key: value for key, value in self.schema.items() if key != "anyOf"}
            only = self._resolved(others[0]) | outer
            if "anyOf" in only:
                self.schema = only | {
                    "anyOf": [{"type": "null"}] * self.is_optional + only["anyOf"]
                }
            elif not self.is_optional or _form_of(only) in (*_SCALARS, Form.FILE, Form.FIXED):
                self.schema = only
        self.form = _form_of(self.schema)

    def _resolved(self, schema: Any) -> Schema:
        schema = dict(schema) if isinstance(schema, dict) else {}
        while reference := schema.pop("$ref", ""):
            # A class's docstring is for programmers, and its title names it only in a union.
            defined = dict(self.definitions[reference.rsplit("/", 1)[1]])
            defined.pop("description", "")
            schema = {"x-name": defined.pop("title", ""), **defined, **schema}
        if "oneOf" in schema:
            schema["anyOf"] = schema.pop("oneOf")
        return dict(schema)

    def _child(self, schema: Any, name: str = "") -> "Shape":
        inherited = {key: self.schema[key] for key in _INHERITED if key in self.schema}
        own = schema if isinstance(schema, dict) else {}
        return Shape(inherited | own, self.definitions, name)

    def _translated(self, key: str) -> str:
        text = self.schema.get(key)
        return _(text) if text else ""

    @property
    def label(self) -> str:
        words = self.name.replace("_", " ")
        is_made_up = " " in words and self.schema.get("title") == words.title()
        return ("" if is_made_up else self._translated("title")) or words.capitalize()

    @property
    def member_label(self) -> str:
        """What it is called as one of a union's choices."""
        plain = {"null": _("None"), "number": _("A number"), "integer": _("A number")}
        fallback = plain.get(str(self.schema.get("type")), _("Given here"))
        return self._translated("title") or self._translated("x-name") or fallback

    @property
    def hint(self) -> str:
        return self._translated("description")

    @property
    def unit(self) -> str:
        return self._translated("x-unit")

    @property
    def quantity(self) -> Quantity | None:
        """None for a number that no result could stand for, such as a seed or an angle."""
        stated = self.schema.get("x-quantity")
        return Quantity(stated) if stated else BY_UNIT.get(self.schema.get("x-unit", ""))

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def lookup(self) -> str:
        return str(self.schema.get("x-lookup", ""))

    @property
    def is_tuple(self) -> bool:
        return "prefixItems" in self.schema

    @property
    def is_series(self) -> bool:
        """Whether it is a list of plain values, which fits in one box."""
        return (
            self.form is Form.LIST
            and self.item.form in (Form.NUMBER, Form.TEXT, Form.CHOICE)
            and not self.item.is_optional
        )

    @property
    def has_cards(self) -> bool:
        return bool(self.schema.get("x-cards"))

    @property
    def is_cell(self) -> bool:
        return self.form in _SCALARS or self.is_series

    def options(self) -> list[tuple[str, str]]:
        labels = self.schema.get("x-labels", {})
        return [
            (str(value), _(labels[value]) if value in labels else str(value))
            for value in self.schema.get("enum", ())
        ]

    @cached_property
    def fields(self) -> dict[str, "Shape"]:
        if self.is_tuple:
            items = enumerate(self.schema["prefixItems"])
            return {str(index): self._child(item, str(index + 1)) for index, item in items}
        properties = self.schema["properties"].items()
        return {name: Shape(schema, self.definitions, name) for name, schema in properties}

    @cached_property
    def item(self) -> "Shape":
        """One row. That of a mapping is a group of "key" and "value"."""
        if self.form is Form.LIST:
            return self._child(self.schema.get("items"))
        inherited = {key: self.schema[key] for key in _INHERITED if key in self.schema}
        key = {"title": gettext_noop("Name"), "type": "string"}
        value = {"title": gettext_noop("Value")} | inherited
        pair = {
            "key": key | self.schema.get("propertyNames", {}),
            "value": value | self.schema["additionalProperties"],
        }
        return Shape({"properties": pair}, self.definitions)

    @cached_property
    def members(self) -> list["Shape"]:
        members = sorted(self.schema["anyOf"], key=lambda member: member.get("type") != "null")
        return [self._child(member) for member in members]

    def member_for(self, value: Any) -> int:
        fits = [member._fit(value) for member in self.members]
        return fits.index(max(fits))

    def at(self, value: Any, steps: Iterable[str | int]) -> "Shape":
        """The shape of what these steps lead to in a value, or of what hides it."""
        if self.form is Form.UNION:
            return self.members[self.member_for(value)].at(value, steps)
        step, *rest = [*steps] or [""]
        if step == "" or self.form not in (Form.GROUP, Form.LIST, Form.MAPPING):
            return self
        if self.form is Form.GROUP:
            return self.fields[str(step)].at(value[step], rest)
        item = self.item if self.form is Form.LIST else self.item.fields["value"]
        return item.at(value[step], rest)

    def _fit(self, value: Any) -> int:
        if "const" in self.schema or "enum" in self.schema:
            return 3 * (value in self.schema.get("enum", [self.schema.get("const")]))
        if self.form is Form.UNION:
            return max(member._fit(value) for member in self.members)
        if self.form is Form.GROUP and not self.is_tuple and isinstance(value, dict):
            tags = [name for name, field in self.fields.items() if "const" in field.schema]
            if not all(self.fields[name]._fit(value[name]) for name in tags if name in value):
                return 0
            return 1 + (value.keys() <= self.fields.keys()) + (value.keys() == self.fields.keys())
        types = {dict: "object", list: "array", str: "string", bool: "boolean", type(None): "null"}
        wanted = self.schema.get("type")
        return int(
            types.get(type(value), "number") == ("number" if wanted == "integer" else wanted)
        )

    def cells(self, depth: int = 3) -> list[tuple[tuple[str, ...], "Shape"]]:
        """The plain values in it and in its groups, each with the names that lead there."""
        if self.is_cell:
            return [((), self)]
        if self.form is not Form.GROUP or not depth:
            return []
        return [
            ((name, *names), cell)
            for name, field in self.fields.items()
            for names, cell in field.cells(depth - 1)
        ]

    def is_flat(self, depth: int = 3) -> bool:
        """Whether `cells` leaves nothing out, so that it can be one row of a table."""
        if self.form is Form.GROUP:
            return bool(depth) and all(field.is_flat(depth - 1) for field in self.fields.values())
        return self.is_cell or self.form is Form.FIXED

    def heading_at(self, names: tuple[str, ...]) -> str:
        shapes = [self]
        for name in names:
            shapes.append(shapes[-1].fields[name])
        if not names:
            return f"{_('Value')} ({self.unit})" if self.unit else _("Value")
        return ": ".join([*(shape.label for shape in shapes[1:-1]), shapes[-1].heading])


def _form_of(schema: Schema) -> Form:
    if schema.get("x-hidden") or "const" in schema:
        return Form.FIXED
    if "anyOf" in schema:
        return Form.UNION
    if schema.get("x-file"):
        return Form.FILE
    if "enum" in schema or ("x-lookup" in schema and schema.get("type") == "string"):
        return Form.CHOICE
    if "properties" in schema or "prefixItems" in schema:
        return Form.GROUP
    if isinstance(schema.get("additionalProperties"), dict) and schema["additionalProperties"]:
        return Form.MAPPING
    if schema.get("type") == "array" and not schema.get("items"):
        return Form.FIXED
    return _BY_TYPE.get(str(schema.get("type")), Form.FIXED)
