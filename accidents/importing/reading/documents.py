"""Our own JSON and GeoJSON exports. Their values are exact, so nothing is interpreted."""

import base64
import binascii
import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import models
from django.utils.translation import gettext as _

from accidents.attachments import build_attachment
from accidents.choices import Status
from accidents.exporting import schema
from accidents.importing.files import Sheet, limits
from accidents.importing.problems import Problem
from accidents.importing.reading.entries import Entry, Register, Scope
from accidents.importing.reading.readers import Values
from accidents.importing.reading.tables import Row, Table
from accidents.models import Accident, Attachment, Source, Versioned
from accidents.parsing.cells import shown
from accidents.parts import links_of

ORIGIN = {"source": "source_key", "number": "number", "status": "status", "office": "office"}
LINKS = {*ORIGIN, "source_ref", "merged_into"}
JSON_TYPES: dict[type[Any], tuple[type, ...]] = {
    models.BooleanField: (bool,),
    models.IntegerField: (int,),
    models.FloatField: (int, float),
    models.JSONField: (list,),
}


def is_json(text: str) -> bool:
    return bool(re.match(r"""\s*(?:\[\s*)?\{\s*["}]""", text))


def parse(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        message = _("The JSON is damaged or cut short at line %(line)d. Export it again.")
        raise ValidationError(message % {"line": getattr(error, "lineno", 1)}) from None
    if not isinstance(document, dict) or document.get("format") != schema.FORMAT:
        raise _not_ours()
    if document.get("version") != schema.FORMAT_VERSION:
        raise ValidationError(_("The file is from a later version of Noupath. Upgrade to read it."))
    return document


def features_as_sheet(document: dict[str, Any]) -> Sheet:
    """A feature's properties are the columns of the CSV export."""
    rows = [_object(feature.get("properties")) for feature in _objects(document.get("features"))]
    headings = list(dict.fromkeys(name for row in rows for name in row))
    cells = [
        tuple("" if (cell := row.get(name)) is None else str(cell) for name in headings)
        for row in rows
    ]
    return Sheet("", [tuple(headings), *cells], delimiter=",")


class Document:
    def __init__(self, document: dict[str, Any]) -> None:
        self.records = _objects(document.get("accidents"))
        limits.check_rows(len(self.records))
        self.sources = {
            str(source.get("key")): self._source(source)
            for source in _objects(document.get("sources", []))
        }
        self.table = Table("", [])
        self.entries_of = cache(schema.list_entries)

    def register(self) -> Register:
        def entries() -> Iterator[Entry]:
            return (self._entry(n, record) for n, record in enumerate(self.records, start=1))

        def locate(entry: Entry, model: type[Versioned], name: str, message: str) -> Problem:
            return Problem(message, row=entry.rows[0].number, column=name.strip("_"))

        keys = {str(record["source"]) for record in self.records if record.get("source")}
        return Register(entries, len(self.records), locate, sources=self.sources, source_keys=keys)

    def _source(self, described: dict[str, Any]) -> Values:
        fields: list[Any] = [Source._meta.get_field(name) for name in schema.SOURCE_FIELDS]
        return {f.name: self._value(f, described[f.name]) for f in fields if f.name in described}

    def _entry(self, number: int, record: dict[str, Any]) -> Entry:
        entry = Entry([Row(self.table, number, ())], Scope())
        links = {name: str(record[name]) for name in LINKS if record.get(name)}
        entry.source_ref = links.pop("source_ref", "")
        entry.origin = {ORIGIN.get(name, name): value for name, value in links.items()}
        entry.origin["synthetic"] = self.sources.get(links.get("source", ""), {}).get(
            "is_synthetic"
        )
        if links.get("status", Status.ACCEPTED) not in Status.values:
            entry.errors.append(Problem(str(_wrong(links["status"]).message), "", number, "status"))
        own = record.keys() - LINKS - schema.PARTS.keys() - set(schema.DERIVED_COLUMNS)
        entry.accident = self._values(Accident, {name: record[name] for name in sorted(own)}, entry)
        for name, model in schema.PARTS.items():
            try:
                if name in record:
                    parts = _objects(record[name])
                    entry.scope[model] = frozenset()
                    entry.parts[model] = [self._values(model, part, entry) for part in parts]
            except ValidationError as error:
                entry.errors.append(Problem(error.messages[0], "", number, name))
        return entry

    def _values(self, model: type[Versioned], given: dict[str, Any], entry: Entry) -> Values:
        if model is Attachment:
            return _attachment(given)
        fields, values = _fields(model), {}
        for name, value in given.items():
            try:
                if name not in fields:
                    raise ValidationError(_("A record has no such item. Delete it."))
                if name == "service_route" and str(value) not in self.entries_of(fields[name]):
                    entry.unread |= (
                        {(0, name)} if value else set()
                    )  # it is made from the route's words
                elif value is not None and value != "":
                    values[name] = self._value(fields[name], value)
            except ValidationError as error:
                row = entry.rows[0].number
                entry.errors.append(Problem(error.messages[0], "", row, name, shown(value)))
        entry.scope[model] = entry.scope.get(model, frozenset()) | (given.keys() - {schema.MARKS})
        return values

    def _value(self, field: schema.Field, value: Any) -> Any:
        if value is None:
            return field.get_default()
        # Another part, such as a person's vessel, is given by its place in its own list.
        is_place = field.is_relation and field.name in links_of(field.model)
        expected = (int,) if is_place else JSON_TYPES.get(type(field), (str,))
        if type(value) not in expected or (isinstance(value, str) and _is_broken(value)):
            raise _wrong(ascii(value))
        if is_place:
            return value
        if not field.is_relation:
            return field.to_python(value)
        if value not in (entries := self.entries_of(field)):
            message = _("This register's list has no “%(key)s”. Ask an administrator to add it.")
            raise ValidationError(message % {"key": shown(value)})
        return entries[value]


@cache
def _fields(model: type[Versioned]) -> dict[str, schema.Field]:
    return {field.name: field for field in schema.exported_fields(model)}


def _is_broken(text: str) -> bool:
    return bool(re.search("[\0\ud800-\udfff]", text))


def _attachment(given: dict[str, Any]) -> Values:
    """Checked as any upload is, whatever the file says of its type."""
    try:
        content = base64.b64decode(str(given.get("content") or ""), validate=True)
    except (binascii.Error, ValueError):
        raise ValidationError(_("The file is damaged or incomplete.")) from None
    upload = ContentFile(content, name=str(given.get("filename") or "attachment"))
    attachment = build_attachment(upload, allows_word=True)
    values = {name: getattr(attachment, name) for name in schema.ATTACHMENT_FACTS}
    return (
        values
        | {name: str(given.get(name) or "") for name in ("kind", "caption")}
        | {"file": upload}
    )


def _wrong(value: str) -> ValidationError:
    return ValidationError(
        _("%(value)s is not a value that this item takes.") % {"value": shown(value)}
    )


def _object(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise _not_ours()
    return value


def _objects(value: object) -> list[dict[str, Any]]:
    if not isinstance(value, list):
        raise _not_ours()
    return [_object(item) for item in value]


def _not_ours() -> ValidationError:
    return ValidationError(_("This JSON is not laid out as Noupath's export. Save it as CSV."))
