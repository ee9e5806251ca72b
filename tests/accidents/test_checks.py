import uuid

import pytest
from django.core.checks.registry import registry
from django.db import models

from accidents.checks import check_report_fields, faults_of
from accidents.models import Accident


@pytest.mark.parametrize(
    ("name", "field", "faults"),
    [
        ("depth_m", models.FloatField(), []),
        ("depth_m", models.DecimalField(), ["E001"]),
        ("depth_m", models.JSONField(), ["E001"]),
        ("depth_m", models.PositiveIntegerField(), ["E001"]),
        ("token", models.UUIDField(editable=False, default=uuid.uuid4), ["E002"]),
        ("seen_at", models.DateTimeField(auto_now=True), ["E002"]),
        ("depth_m", models.FloatField(db_default=1), ["E002"]),
        ("forgotten", models.FloatField(), ["E003"]),
    ],
)
def test_a_field_that_a_door_would_mishandle_is_refused(name, field, faults):
    field.set_attributes_from_name(name)
    assert [error.id.removeprefix("accidents.") for error in faults_of(Accident, field)] == faults


def test_the_check_is_run_by_django_and_passes():
    assert check_report_fields in registry.get_checks()
    assert check_report_fields() == []
