"""Accidents as plain records, read from the database a thousand at a time."""

import base64
import datetime
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db.models import Count, Max, Q, QuerySet, TextField
from django.db.models.functions import Length
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.exporting import schema
from accidents.models import Accident, Attachment, District, InvolvedVessel, Part, Source, Versioned
from accidents.models.accident import reference_in_source
from accidents.parts import CASE_LISTS, links_of
from noupath.accounts.models import Office

Record = dict[str, Any]

AT_A_TIME = 1000
_OWN = ("id", "source", "source_ref", "number", "status", "merged_into", "office")
_DERIVED = ("severity", "overloading")


class Export:
    """The accidents of one list, with or without their personal details."""

    def __init__(self, accidents: QuerySet[Accident], *, personal: bool) -> None:
        self.accidents, self.personal = accidents, personal
        self.made_at = timezone.localtime().replace(microsecond=0)
        self._keys_of: dict[schema.Field, dict[int, str]] = {}

    def forget_counts(self) -> None:
        for name in ("keys", "sources", "most_vessels", "parts"):
            vars(self).pop(name, None)

    @cached_property
    def keys(self) -> list[int]:
        return list(self.accidents.values_list("pk", flat=True))

    @cached_property
    def sources(self) -> dict[Source, int]:
        counts = dict(self.accidents.order_by().values_list("source").annotate(Count("pk")))
        return {source: counts[source.pk] for source in Source.objects.filter(pk__in=counts)}

    @cached_property
    def most_vessels(self) -> int:
        vessels = InvolvedVessel.objects.filter(accident__in=self.accidents.order_by().values("pk"))
        return max(2, vessels.aggregate(most=Max("position"))["most"] or 0)

    def longest_texts(self) -> dict[str, int]:
        """For each of the accident's fields that has no limit: its greatest length."""
        names = [field.name for field in self.fields(Accident) if isinstance(field, TextField)]
        accidents = Accident.objects.filter(pk__in=self.accidents.order_by().values("pk"))
        found = accidents.aggregate(**{f"{n}_length": Max(Length(n), default=0) for n in names})
        return {name: found[f"{name}_length"] for name in names}

    @cached_property
    def parts(self) -> dict[str, type[Part]]:
        has_cases = self.personal and self.accidents.filter(case_state__gt="").exists()
        return {
            name: model
            for name, model in schema.PARTS.items()
            if (has_cases if name in CASE_LISTS else self.personal or not model.IS_PERSONAL)
        }

    def fields(self, model: type[Versioned]) -> tuple[schema.Field, ...]:
        return schema.exported_fields(model, personal=self.personal)

    def about(self) -> Record:
        """What every export says of itself."""
        return {
            "format": schema.FORMAT,
            "version": schema.FORMAT_VERSION,
            "exported_at": self.made_at.isoformat(),
            "personal_details": self.personal,
            "sources": [
                {"key": source.slug, "records": count}
                | {name: getattr(source, name) for name in schema.SOURCE_FIELDS}
                for source, count in self.sources.items()
            ],
        }

    def records(self, parts: dict[str, type[Part]]) -> Iterator[Record]:
        slugs = dict(Source.objects.values_list("pk", "slug"))
        offices = dict(Office.objects.values_list("pk", "name"))
        divisions = dict(District.objects.values_list("slug", "division__slug"))
        for start in range(0, len(self.keys), AT_A_TIME):
            keys = self.keys[start : start + AT_A_TIME]
            some = Accident.objects.filter(pk__in=keys)
            rows = {row.pop("id"): row for row in self._rows(some, (*_OWN, *_DERIVED))}
            cases = set(some.exclude(case_state="").order_by().values_list("pk", flat=True))
            lists = {
                name: self._parts(model, list(cases) if name in CASE_LISTS else keys)
                for name, model in parts.items()
            }
            kept = Accident.objects.filter(pk__in=some.values("merged_into")).select_related(
                "source"
            )
            references = {accident.pk: accident.reference for accident in kept}
            for key in keys:
                row = rows[key]
                row["source"], row["office"] = slugs[row["source"]], offices.get(row["office"])
                row["merged_into"] = references.get(row["merged_into"])
                row["derived_overloading"] = row.pop("overloading")
                row["division"] = divisions.get(row["district"])
                in_source = reference_in_source(row["source"], row["source_ref"], key)
                record = {"reference": row["number"] or in_source, **row}
                record |= {
                    name: listed[key]
                    for name, listed in lists.items()
                    if key in cases or name not in CASE_LISTS
                }
                _finish_parts(record)
                yield record

    def _parts(self, model: type[Part], keys: list[int]) -> dict[int, list[Record]]:
        extra = schema.ATTACHMENT_FACTS if model is Attachment else ()
        parts = defaultdict(list)
        stored = model._default_manager.filter(Q(accident__in=keys))
        for row in self._rows(stored, ("id", "accident", *extra)):
            parts[row.pop("accident")].append(row)
        return parts

    def _rows(self, rows: QuerySet[Any], extra: tuple[str, ...]) -> Iterator[Record]:
        fields = self.fields(rows.model)
        spellers = {f.name: speller for f in fields if (speller := self._speller(f))}
        for row in rows.values(*extra, *(field.name for field in fields)):
            for name, spell in spellers.items():
                if row[name] is not None:
                    row[name] = spell(row[name])
            yield row

    def _speller(self, field: schema.Field) -> Callable[[Any], Any] | None:
        if field.is_relation and field.name not in links_of(field.model):
            if field not in self._keys_of:
                entries = schema.list_entries(field)
                self._keys_of[field] = {entry.pk: key for key, entry in entries.items()}
            return self._keys_of[field].get
        spellers = {"DateField": datetime.date.isoformat, "TimeField": datetime.time.isoformat}
        return spellers.get(field.get_internal_type())  # type: ignore[return-value]


def _finish_parts(record: Record) -> None:
    """A link to another part is given as that part's place in its list, counted from 1."""
    lists = {model: record[name] for name, model in schema.PARTS.items() if record.get(name)}
    for model, parts in lists.items():
        for link, kind in links_of(model).items():
            places = {row["id"]: n for n, row in enumerate(lists.get(kind, ()), start=1)}
            for part in parts:
                part[link] = places.get(part[link])
    for attachment in record.get("attachments", ()):
        try:
            with default_storage.open(attachment.pop("file")) as file:
                attachment["content"] = base64.b64encode(file.read()).decode()
        except FileNotFoundError:
            message = _("An attachment of %(record)s is missing from the server's files.")
            raise ValidationError(message % {"record": record["reference"]}) from None
    for name in schema.PARTS.keys() & record.keys():
        for part in record[name]:
            del part["id"]
