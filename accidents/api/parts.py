"""The parts of a report as JSON. These check shapes; the rules are the services' to check."""

from copy import copy, deepcopy
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from rest_framework import serializers

from accidents import display, fleet, sections
from accidents.api.fields import DateField, KeyField, LocalTimeField
from accidents.models import (
    AccidentCause,
    Attachment,
    Cause,
    InvolvedVessel,
    Person,
    Recommendation,
    WitnessStatement,
)
from noupath.api.strict import StrictSerializer

_PLAIN = (
    *(serializers.CharField, serializers.ChoiceField, serializers.BooleanField),
    *(serializers.IntegerField, serializers.FloatField),
)
_BUILT: dict[tuple[type, bool, str | None], dict[str, Any]] = {}


class RowSerializer(StrictSerializer, serializers.ModelSerializer[Any]):
    """Unknown is null whatever the column's type. Personal fields need `context["personal"]`."""

    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DateField: DateField,
        models.TimeField: LocalTimeField,
    }

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        personal = self.context.get("personal", True)
        return display.readable(self.Meta.model, self.Meta.fields, personal=personal)

    def get_unique_together_constraints(self, model: Any) -> Any:
        return ()

    def get_fields(self) -> dict[str, Any]:
        """DRF would build a hundred fields anew for every request."""
        # By language, since a validator keeps its message as it was first worded.
        key = (type(self), self.context.get("personal", True), get_language())
        if key not in _BUILT:
            _BUILT[key] = super().get_fields()
        return {
            name: deepcopy(field) if hasattr(field, "child") else copy(field)
            for name, field in _BUILT[key].items()
        }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field, options = super().build_standard_field(field_name, model_field)
        # An entry that is named by its id needs nothing else, so the rules say what is missing.
        options["required"] = False
        if _is_text(model_field) and model_field.blank:
            options["allow_null"] = True
        return field, options

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        link = relation_info.model_field
        entries = link.related_model.objects.filter(**link.get_limit_choices_to())
        options = {"entries": entries, "allow_null": link.null, "required": not link.null}
        return KeyField, options | {"key": "code" if link.related_model is Cause else "slug"}

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown, columns = {}, vars(instance)
        for name, field, is_plain in self._plan:
            value = columns[name] if is_plain else field.get_attribute(instance)
            if not is_plain and value is not None:
                value = field.to_representation(value)
            shown[name] = None if value == "" else value
        return shown

    def _columns(self) -> Any:
        model: Any = self.Meta.model
        return model._meta.fields

    @cached_property
    def _plan(self) -> list[tuple[str, Any, bool]]:
        """Most columns are JSON as they stand. Sparing them DRF's steps halves a list's time."""
        columns = {field.attname for field in self._columns()}
        return [
            (name, field, type(field) in _PLAIN and field.source == name and name in columns)
            for name, field in self.fields.items()
        ]

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        texts = {field.name for field in self._columns() if _is_text(field)}
        return {
            name: "" if value is None and name in texts else value
            for name, value in super().to_internal_value(data).items()
        }


def _is_text(field: Any) -> bool:
    return isinstance(field, models.CharField | models.TextField)


class PartSerializer(RowSerializer):
    id = serializers.IntegerField(required=False, help_text="Leave it out to add an entry.")


class InvolvedVesselSerializer(PartSerializer):
    vessel = serializers.IntegerField(
        source="vessel_id",
        required=False,
        allow_null=True,
        help_text="Its id in `/vessels/`. The registration number finds it by itself.",
    )

    class Meta:
        model = InvolvedVessel
        fields = [
            *("id", "position", "vessel", *sections.VESSELS.fields),
            *sections.AS_RECORDED[InvolvedVessel],
            *sections.IN_CASE_FILE[InvolvedVessel],
        ]

    def validate_vessel(self, pk: int | None) -> int | None:
        if pk is not None and not fleet.vessels(self.context["user"]).filter(pk=pk).exists():
            raise serializers.ValidationError(_("There is no such vessel."))
        return pk


class AboardField(serializers.IntegerField):
    def get_attribute(self, instance: Person) -> int | None:
        return instance.aboard.position if instance.aboard else None


class PersonSerializer(PartSerializer):
    aboard = AboardField(
        required=False,
        allow_null=True,
        help_text="The `position` of a vessel. Vessels being added follow on from the last.",
    )

    class Meta:
        model = Person
        fields = ["id", *sections.PEOPLE.fields, *sections.IN_CASE_FILE[Person]]


class AccidentCauseSerializer(RowSerializer):
    class Meta:
        model = AccidentCause
        fields = [*sections.CAUSES.fields, "weight"]


class StatementSerializer(PartSerializer):
    class Meta:
        model = WitnessStatement
        fields = ["id", *sections.STATEMENTS.fields]


class RecommendationSerializer(PartSerializer):
    class Meta:
        model = Recommendation
        fields = ["id", *sections.RECOMMENDATIONS.fields]


class AttachmentSerializer(RowSerializer):
    path = serializers.SerializerMethodField(help_text="Where to download it.")

    class Meta:
        model = Attachment
        fields = [
            *("id", "path", "kind", "caption"),
            *("filename", "content_type", "size_bytes", "sha256"),
        ]

    def get_path(self, attachment: Attachment) -> str:
        return reverse("api:attachment", args=[attachment.accident_id, attachment.pk])
