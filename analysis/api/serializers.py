"""What the API for risk models takes and gives."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from analysis.workbench.kind import Purpose
from analysis.workbench.running import DEFAULT_SEED, LARGEST_SEED
from noupath.api.strict import StrictSerializer
from noupath.jobs.models import Job

Serializer = serializers.Serializer[Any]
_INPUTS = "As the `input_schema` of its kind describes."
_ASSUMED = "Paths of the inputs that rest on no source, such as `legs.0.length_m`."
_LINKS = (
    'By path: `{"source": "model", "model": KEY, "key": RESULT}` or '
    '`{"source": "register", "figure": FIGURE, "accidents": {...}}`.'
)


@extend_schema_field(OpenApiTypes.ANY)
class AnyField(serializers.JSONField):
    pass


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(allow_blank=True, **options)


class LimitsSerializer(Serializer):
    seconds = serializers.IntegerField()
    memory_mb = serializers.IntegerField()
    inputs_mb = serializers.IntegerField()
    data_file_mb = serializers.IntegerField()


class KindSerializer(Serializer):
    key = serializers.CharField()
    name = serializers.CharField(source="label")
    summary = serializers.CharField()
    purpose = serializers.ChoiceField(Purpose.values)
    is_random = serializers.BooleanField(help_text="Whether the seed matters.")
    limits = LimitsSerializer()


class KindDetailSerializer(KindSerializer):
    input_schema = serializers.DictField(
        source="inputs.model_json_schema", help_text="A JSON Schema. Units are under `x-unit`."
    )


class RiskModelSerializer(Serializer):
    key = serializers.CharField(source="slug")
    kind = serializers.CharField()
    name = serializers.CharField()
    name_bn, description, description_bn = _text(), _text(), _text()
    version = serializers.IntegerField(help_text="The number of the latest.")
    is_built_in = serializers.BooleanField(help_text="If so, it takes no new version.")
    is_archived = serializers.BooleanField()


class RiskModelDetailSerializer(RiskModelSerializer):
    inputs = serializers.DictField(source="current.inputs", help_text=_INPUTS)
    assumed = serializers.ListField(source="current.assumed", child=_text(), help_text=_ASSUMED)
    links = serializers.DictField(source="current.links", help_text=_LINKS)


class ModelVersionSerializer(Serializer):
    number = serializers.IntegerField()
    note = _text()
    created_by = serializers.CharField(allow_null=True)
    created_at = serializers.DateTimeField()


class ModelVersionDetailSerializer(ModelVersionSerializer):
    inputs = serializers.DictField(help_text=_INPUTS)
    assumed = serializers.ListField(child=_text(), help_text=_ASSUMED)
    links = serializers.DictField(help_text=_LINKS)


class _ContentSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200, required=False)
    name_bn = _text(max_length=200, required=False)
    description, description_bn = _text(required=False), _text(required=False)
    note = _text(required=False, help_text="What changed, and why.")
    inputs = serializers.DictField(help_text=_INPUTS)
    assumed = serializers.ListField(child=_text(), required=False, help_text=_ASSUMED)
    links = serializers.DictField(required=False, help_text=_LINKS)


class NewModelSerializer(_ContentSerializer):
    """A model file can be sent as it is."""

    format = serializers.IntegerField(min_value=1, max_value=1, required=False)
    kind = serializers.CharField()
    name = serializers.CharField(max_length=200)


class NewVersionSerializer(_ContentSerializer):
    """Marks and links that are not sent stay with their rows."""

    version = serializers.IntegerField(help_text="The version that was read and changed.")


class ArchivingSerializer(StrictSerializer):
    is_archived = serializers.BooleanField()


class InputChangeSerializer(StrictSerializer):
    """Multiply the numbers at `path` by `factor`, or else set what is there to `value`."""

    path = serializers.CharField(help_text="It may name rows, and use `*` for all of them.")
    factor = serializers.FloatField(required=False, allow_null=True)
    value = AnyField(required=False, allow_null=True)
    model = _text(required=False, help_text="The key of a model that this one draws on.")


class NewRunSerializer(StrictSerializer):
    seed = serializers.IntegerField(min_value=0, max_value=LARGEST_SEED, default=DEFAULT_SEED)
    version = serializers.IntegerField(min_value=1, required=False, help_text="Else the latest.")
    changes = InputChangeSerializer(many=True, required=False)


class RunSerializer(Serializer):
    run = serializers.IntegerField()
    results = serializers.DictField(
        child=serializers.FloatField(allow_null=True), help_text="Null is unknown or infinite."
    )
    quantities = serializers.DictField(
        child=serializers.CharField(allow_null=True), help_text="What each result is a number of."
    )
    conditions = serializers.ListField(
        child=serializers.CharField(), help_text="What the results rest on, at any remove."
    )
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="The conditions that could mislead."
    )
    kind = serializers.CharField()
    model = serializers.CharField()
    version = serializers.IntegerField()
    seed = serializers.IntegerField()
    assumed = serializers.ListField(child=_text(), help_text=_ASSUMED)
    rests_on_assumed = serializers.BooleanField(help_text="Here, or in a model that it drew on.")
    synthetic = serializers.BooleanField(help_text="Whether it counted synthetic records.")
    seconds = serializers.FloatField()


class RunDetailSerializer(RunSerializer):
    stale = serializers.BooleanField(help_text="A model or a figure behind it has changed.")
    repeat_of = serializers.IntegerField(allow_null=True)
    same_as_original = serializers.BooleanField(allow_null=True)
    created_at = serializers.DateTimeField()
    program_version = serializers.CharField()
    changes = InputChangeSerializer(many=True)
    draws = serializers.ListField(
        child=serializers.DictField(), help_text="Each has `run`, or `query` for the register."
    )
    inputs = serializers.DictField(help_text="With links and the register's figures filled in.")
    output = AnyField(allow_null=True, help_text="Depends on the kind.")


class RunJobSerializer(Serializer):
    id = serializers.IntegerField()
    status = serializers.ChoiceField(Job.Status.values)
    message = _text(help_text="Why it failed.")
    url = serializers.URLField(help_text="Ask here until it is done, failed or stopped.")
    run = serializers.URLField(allow_null=True, help_text="The run, once it is done.")


class DataUploadSerializer(StrictSerializer):
    file = serializers.FileField()


class DataFileSerializer(Serializer):
    """Put this where a kind's inputs take a data file."""

    name = serializers.CharField()
    sha256 = serializers.CharField()
    size_bytes = serializers.IntegerField()
