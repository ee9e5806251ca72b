"""One accident as one row, and the dictionary that says what each column or item means."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.dates import PartialDate
from accidents.exporting import schema
from accidents.exporting.records import Export, Record
from accidents.models import Accident, AccidentCause, Attachment, InvolvedVessel
from accidents.parts import links_of

#: The lists that a row has room for. People, statements and the rest are only in the JSON.
IN_A_ROW = {name: schema.PARTS[name] for name in ("vessels", "causes")}
#: A record's name for each column that is not one of the report's own fields.
LEADING = {
    "reference": "reference",
    "source_key": "source",
    "synthetic": "",
    "source_ref": "source_ref",
    "report_number": "number",
    "report_status": "status",
    "merged_into": "merged_into",
    "office": "office",
    "date": "",
    "division": "division",
    "severity": "severity",
    "derived_overloading": "derived_overloading",
    "causes": "",
}
_FIRST = ("year", "month", "day", "time", "type", "type_detail", "followed_by")
_KINDS = {
    "BooleanField": "boolean",
    "IntegerField": "integer",
    "FloatField": "number",
    "DateField": "date",
    "TimeField": "time",
    "JSONField": "list",
}


class Definition(NamedTuple):
    name: str
    meaning: str
    kind: str = "text"
    #: Key to label, where the value is one of a list.
    keys: dict[str, str] = {}
    is_personal: bool = False

    def as_row(self) -> list[str]:
        keys = "; ".join(f"{key} = {label}" for key, label in self.keys.items())
        return [self.name, self.meaning, self.kind, keys, "yes" if self.is_personal else "no"]


def headings(export: Export) -> list[str]:
    return [definition.name for definition in of_columns(export)]


def rows(export: Export) -> Iterator[list[Any]]:
    """Unknown is None or "". A flag is "yes" or "no", which every spreadsheet shows alike."""
    synthetic = {source.slug for source in export.sources if source.is_synthetic}
    names = [field.name for field in _accident_fields(export)]
    flags = [n for n in names if Accident._meta.get_field(n).get_internal_type() == "BooleanField"]
    of_vessel = [field.name for field in export.fields(InvolvedVessel)]
    for record in export.records(IN_A_ROW):
        record |= {name: "yes" if record[name] else "no" for name in flags}
        if record["followed_by"] is not None:
            record["followed_by"] = "; ".join(record["followed_by"]) or "none"
        made = {
            "synthetic": "yes" if record["source"] in synthetic else "no",
            "date": PartialDate(record["year"], record["month"], record["day"]).isoformat(),
            "causes": "; ".join(map(_cause, record["causes"])),
        }
        row = [record[item] if item else made[column] for column, item in LEADING.items()]
        row += [record[name] for name in names]
        row += [vessel[name] for vessel in record["vessels"] for name in of_vessel]
        yield row + [None] * len(of_vessel) * (export.most_vessels - len(record["vessels"]))


def of_columns(export: Export) -> list[Definition]:
    listed = [*_leading()]
    listed += [_define(schema.column_name(field), field) for field in _accident_fields(export)]
    for number in range(1, export.most_vessels + 1):
        vessel = _("vessel %(number)d") % {"number": number}
        for field in export.fields(InvolvedVessel):
            definition = _define(schema.column_name(field, number), field)
            listed.append(definition._replace(meaning=f"{vessel}: {definition.meaning}"))
    return listed


def of_records(export: Export) -> list[Definition]:
    listed = [d._replace(name=LEADING[d.name]) for d in _leading() if LEADING[d.name]]
    listed += [_define(field.name, field) for field in _accident_fields(export)]
    for name, model in export.parts.items():
        fields: list[Any] = [field for field in export.fields(model) if field.name != "file"]
        if model is Attachment:
            fields += [model._meta.get_field(fact) for fact in schema.ATTACHMENT_FACTS]
            listed.append(Definition(f"{name}.content", _("the file, in Base64"), is_personal=True))
        listed += [_define(f"{name}.{field.name}", field) for field in fields]
    return listed


def _accident_fields(export: Export) -> list[schema.Field]:
    return sorted(export.fields(Accident), key=lambda field: field.name not in _FIRST)


def _cause(cause: Record) -> str:
    weight = cause["stated_weight"]
    return cause["cause"] if weight is None else f"{cause['cause']}={weight}"


def _leading() -> Iterator[Definition]:
    field: Any = Accident._meta.get_field
    causes = _define("causes", AccidentCause._meta.get_field("cause"))
    yield Definition("reference", _("what the register calls the record"))
    yield Definition("source_key", _("key of the source"))
    yield Definition("synthetic", _("whether the record is made up for training"), "boolean")
    yield _define("source_ref", field("source_ref"))
    yield _define("report_number", field("number"))
    yield _define("report_status", field("status"))
    yield Definition("merged_into", _("the record of which this is a duplicate, and not counted"))
    yield Definition("office", _("office"))
    yield Definition("date", _("local date, as far as it is known: 1997-11-07, 1997-11 or 1997"))
    yield Definition("division", _("division"))
    yield _define("severity", field("severity"))
    yield _define("derived_overloading", field("overloading"))
    yield causes._replace(
        meaning=_("causes, each with its weight if one is stated: PV=0.6; OVL=0.4")
    )


def _define(name: str, field: schema.Field) -> Definition:
    model: Any = field.model
    is_personal = model.IS_PERSONAL or field.name in model.PERSONAL_FIELDS
    if field.name == "aboard":
        return Definition(name, _("the vessel's place in the list, from 1"), "integer", {}, True)
    if field.is_relation and field.name in links_of(model):
        return Definition(name, _("the entry's place in its own list, from 1"), "integer", {}, True)
    if field.is_relation:
        keys = {key: str(entry) for key, entry in schema.list_entries(field).items()}
    else:
        choices = AccidentType.choices if field.name == "followed_by" else field.flatchoices
        keys = {str(key): str(label) for key, label in choices}
    kind = _KINDS.get(field.get_internal_type(), "key" if keys else "text")
    return Definition(name, str(field.verbose_name), kind, keys, is_personal)
