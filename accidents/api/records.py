"""Loading accidents for their serializers."""

from collections.abc import Iterable
from typing import Any

from accidents import access, display, rules
from accidents.api import serializers
from accidents.models import Accident, Part
from accidents.report import Report
from accidents.services.workflow import open_steps
from noupath.accounts.models import User


def context_for(user: User, accident: Accident) -> dict[str, Any]:
    return {"user": user, "personal": access.sees_personal_details(user, accident)}


def with_parts(report: Report) -> Accident:
    vars(report.accident)["parts"] = report.parts
    return report.accident


def whole_record(report: Report, user: User) -> dict[str, Any]:
    accident = with_parts(report)
    steps = open_steps(accident, user)
    context = context_for(user, accident)
    warnings = [
        warning
        for warning in rules.warnings(report)
        if display.readable(type(warning.row), [warning.field], personal=context["personal"])
    ]
    vars(accident).update(
        actions=[name for name, step in serializers.ACTIONS.items() if step in steps],
        warnings=located(warnings, report.parts),
    )
    return serializers.AccidentSerializer(accident, context=context).data


def listed_records(keys: list[int]) -> Any:
    accidents = Accident.objects.prefetch_related("source").in_bulk(keys)
    reports = {key: Report(accidents[key]) for key in keys}
    for name in serializers.ListedAccidentSerializer.lists:
        model: Any = serializers.model_of(name)
        for part in model.objects.filter(accident__in=keys):
            reports[part.accident_id].parts.append(part)
    rows = [with_parts(report) for report in reports.values()]
    return serializers.ListedAccidentSerializer(rows, many=True, context={"personal": False}).data


def located(findings: Iterable[rules.Finding], parts: list[Part]) -> list[dict[str, Any]]:
    """Give each finding the path of its value in a document that lists these parts."""
    paths = {
        id(part): f"{key}.{index}."
        for key in serializers.PARTS
        for index, part in enumerate(p for p in parts if isinstance(p, serializers.model_of(key)))
    }
    names = {"year": "date", "month": "date", "day": "date", "__all__": None}
    return [
        {
            "field": (name := names.get(finding.field, finding.field))
            and paths.get(id(finding.row), "") + name,
            "message": finding.message,
        }
        for finding in findings
    ]
