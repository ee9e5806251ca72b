"""The case file's lists in a report's JSON."""

from typing import Any

from rest_framework import serializers

from accidents.api.parts import PartSerializer, RowSerializer
from accidents.casework.sections import CASE_SECTIONS
from accidents.models import Part
from accidents.parts import CASE_LISTS
from accidents.sections import QUALIFIERS, Section


class CasePartSerializer(PartSerializer):
    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        if not issubclass(relation_info.related_model, Part):
            field, options = super().build_relational_field(field_name, relation_info)
            return field, options | {"required": False}  # the rules say what is missing
        return serializers.IntegerField, {
            "source": f"{field_name}_id",
            "required": False,
            "allow_null": relation_info.model_field.null,
            "help_text": "The `id` of an entry in another list of this report.",
        }


def _serializer(section: Section) -> type[RowSerializer]:
    fields = [each for name in section.fields for each in (name, *QUALIFIERS.get(name, ()))]
    meta = type("Meta", (), {"model": section.model, "fields": ["id", *fields]})
    return type(f"{section.model.__name__}Serializer", (CasePartSerializer,), {"Meta": meta})


_BY_MODEL = {section.model: _serializer(section) for section in CASE_SECTIONS}
CASE_SERIALIZERS = {key: _BY_MODEL[model] for key, model in CASE_LISTS.items()}
