"""An accident, its changes and its history as JSON."""

from typing import Any

from rest_framework import serializers

from accidents import display, rules, sections
from accidents.api import parts
from accidents.api.fields import KeyField, PartialDateField
from accidents.casework.serializers import CASE_SERIALIZERS
from accidents.choices import AccidentType, Action, AttachmentKind, Severity
from accidents.models import Accident, Part, Source
from noupath.api.errors import FindingSerializer
from noupath.api.strict import StrictSerializer

#: The report's lists, by their keys.
PARTS: dict[str, type[parts.RowSerializer]] = {
    "vessels": parts.InvolvedVesselSerializer,
    "causes": parts.AccidentCauseSerializer,
    "people": parts.PersonSerializer,
    "statements": parts.StatementSerializer,
    "recommendations": parts.RecommendationSerializer,
    "attachments": parts.AttachmentSerializer,
    **CASE_SERIALIZERS,
}
#: The last part of each workflow step's address.
ACTIONS = {
    "submit": Action.SUBMITTED,
    "return": Action.RETURNED,
    "accept": Action.ACCEPTED,
    "withdraw": Action.WITHDRAWN,
    "reopen": Action.REOPENED,
}
_READ_ONLY_LISTS = ("attachments", "situation_reports")
_LIMITS = {"vessels": rules.MAX_VESSELS, "people": rules.MAX_PEOPLE}
_FIELDS = [
    *("id", "reference", "number", "version", "status", "merged_into", "office"),
    *("source", "source_ref", "is_synthetic", "severity", "overloading"),
    *(name for section in sections.SECTIONS if not section.is_list for name in section.fields),
    *(flag for flags in sections.QUALIFIERS.values() for flag in flags),
    *sections.AS_RECORDED[Accident],
    *sections.FROM_GAZETTEER,
    "derived",
]


def model_of(key: str) -> type[Part]:
    model: type[Part] = PARTS[key].Meta.model
    return model


def _version() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, help_text="The version that you read.")


def _reason() -> serializers.CharField:
    return serializers.CharField(
        default="",
        allow_blank=True,
        help_text="Needed to return, withdraw or reopen a report, or to change an accepted one.",
    )


class PartsSerializer(serializers.ListSerializer[Any]):
    """The rows of one model among those that `records.with_parts` put on an accident."""

    def get_attribute(self, instance: Any) -> list[Part]:
        return [part for part in instance.parts if isinstance(part, model_of(str(self.source)))]


class ListedAccidentSerializer(parts.RowSerializer):
    """An accident with its vessels and causes, and no personal details."""

    lists: tuple[str, ...] = ("vessels", "causes")

    reference = serializers.CharField(read_only=True)
    merged_into = serializers.IntegerField(source="merged_into_id", read_only=True, allow_null=True)
    office = serializers.IntegerField(source="office_id", read_only=True, allow_null=True)
    source = KeyField(Source.objects.all(), read_only=True)  # type: ignore[assignment]
    is_synthetic = serializers.BooleanField(source="source.is_synthetic", read_only=True)
    severity = serializers.ChoiceField(Severity.choices, read_only=True, allow_null=True)
    derived = serializers.ListField(
        source="derived_fields",
        child=serializers.CharField(),
        read_only=True,
        help_text="The fields that were read from the place, the position or the route.",
    )
    date = PartialDateField(help_text="The local date, to the day, the month or the year.")
    followed_by = serializers.ListField(
        child=serializers.ChoiceField(AccidentType.choices),
        max_length=len(AccidentType),
        required=False,
        allow_null=True,
        help_text="In order. Empty means that nothing followed.",
    )

    class Meta:
        model = Accident
        fields = display.readable(Accident, _FIELDS, personal=False)
        read_only_fields = ["source_ref"]

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            key: PartsSerializer(
                child=PARTS[key](),
                required=False,
                read_only=key in _READ_ONLY_LISTS,
                max_length=_LIMITS.get(key),
            )
            for key in self.lists
            if self.context.get("personal", True) or not model_of(key).IS_PERSONAL
        }


class AccidentVersionSerializer(ListedAccidentSerializer):
    """A whole report. Personal fields and lists are absent for those who may not see them."""

    lists = tuple(PARTS)
    may_be_absent = _READ_ONLY_LISTS

    class Meta(ListedAccidentSerializer.Meta):
        fields = [name for name in _FIELDS if name != "severity"]  # history does not keep it


class AccidentSerializer(AccidentVersionSerializer):
    """A whole report. Personal fields and lists are absent for those who may not see them."""

    actions = serializers.ListField(
        child=serializers.ChoiceField(list(ACTIONS)),
        read_only=True,
        help_text="The workflow steps that you can take now.",
    )
    warnings = FindingSerializer(many=True, read_only=True, help_text="Unlikely, yet stored.")

    class Meta(ListedAccidentSerializer.Meta):
        fields = [*_FIELDS, "actions", "warnings"]


class AccidentChangeSerializer(AccidentSerializer):
    """What is left out stays. A list that is given replaces the stored one."""

    version = _version()
    reason = _reason()
    date = PartialDateField(required=False)

    class Meta(ListedAccidentSerializer.Meta):
        fields = [*AccidentSerializer.Meta.fields, "reason"]


class StepSerializer(StrictSerializer):
    version = _version()
    reason = _reason()


class UploadSerializer(StepSerializer):
    file = serializers.FileField(help_text="A picture or a PDF, of up to 20 MB.")
    kind = serializers.ChoiceField(AttachmentKind.choices, default="", allow_blank=True)
    caption = serializers.CharField(default="", allow_blank=True, max_length=300)


class FieldChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField(help_text="In words; empty where it was not recorded.")
    after = serializers.CharField()


class RowChangeSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    kind = serializers.ChoiceField(["added", "changed", "removed"])
    changes = FieldChangeSerializer(many=True)


class RevisionSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(source="revision.version")
    action = serializers.ChoiceField(Action.choices, source="revision.action")
    at = serializers.DateTimeField(source="revision.at")
    by = serializers.CharField(help_text="Empty for a command, and where it is withheld.")
    reason = serializers.CharField(help_text="Empty where none was given, or it is withheld.")
    rows = RowChangeSerializer(many=True)
