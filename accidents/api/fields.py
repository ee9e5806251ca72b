"""Values as the API spells them: list entries by key, and dates in ISO order."""

import re
from functools import cached_property
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accidents.dates import PartialDate

_PARTIAL_DATE = "^[0-9]{4}(-[0-9]{2}){0,2}$"


@extend_schema_field({"type": "string", "pattern": _PARTIAL_DATE, "example": "2021-04-04"})
class PartialDateField(serializers.Field[PartialDate, Any, str, Any]):
    def to_representation(self, value: PartialDate) -> str:
        return value.isoformat()

    def to_internal_value(self, data: Any) -> PartialDate:
        if not (isinstance(data, str) and re.fullmatch(_PARTIAL_DATE, data)):
            raise serializers.ValidationError(_("Give a date like 2021-04-04, 2021-04 or 2021."))
        try:
            return PartialDate.fromisoformat(data)
        except ValueError:
            raise serializers.ValidationError(_("There is no such date.")) from None


class DateField(serializers.DateField):
    input_formats = ["%Y-%m-%d"]


@extend_schema_field({"type": "string", "pattern": "^[0-9]{2}(:[0-9]{2}){1,2}$"})
class LocalTimeField(serializers.TimeField):
    # DRF's own format would take "14:30Z" and drop the zone.
    input_formats = ["%H:%M", "%H:%M:%S"]


@extend_schema_field({"type": "string"})
class KeyField(serializers.Field[Any, Any, str, Any]):
    """An entry of a reference list. The list is read once at most, however many rows use it."""

    def __init__(self, entries: QuerySet[Any], key: str = "slug", **options: Any) -> None:
        super().__init__(**options)
        self.entries, self.key = entries.order_by(), key

    @cached_property
    def _keys(self) -> dict[int, str]:
        return dict(self.entries.values_list("pk", self.key))

    @cached_property
    def _entries(self) -> dict[str, Model]:
        return {getattr(entry, self.key): entry for entry in self.entries.all()}

    def get_attribute(self, instance: Any) -> Any:
        link = instance._meta.get_field(self.source)
        return link.get_cached_value(instance, default=None) or link.value_from_object(instance)

    def to_representation(self, value: Model | int) -> Any:
        if isinstance(value, Model):
            return getattr(value, self.key)
        return self._keys.get(value)  # an old version may link to an entry deleted since

    def to_internal_value(self, data: Any) -> Model:
        if isinstance(data, str) and data in self._entries:
            return self._entries[data]
        raise serializers.ValidationError(
            _("This is not a key of the list; choose from %(known)s.")
            % {"known": ", ".join(sorted(self._entries))}
        )
