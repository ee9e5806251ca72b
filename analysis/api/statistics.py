"""/api/v1/statistics/: what the `statistics` command prints with `--json`."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from accidents.api.parameters import SELECTION
from accidents.dimensions import DIMENSIONS
from accidents.listing import SELECTION_KEYS, is_on
from accidents.selection import INVOLVING, Selection
from analysis.published import published_json, refuse_narrowing
from analysis.statistics import statistics_json
from analysis.vessels import involvement_json
from noupath.accounts import roles
from noupath.api.permissions import needs
from noupath.api.strict import check_query

_BY = [*DIMENSIONS, INVOLVING]


def _toll() -> serializers.IntegerField:
    meaning = "Summed over the accidents that record it; null if none of them does."
    return serializers.IntegerField(allow_null=True, help_text=meaning)


def _unknown() -> serializers.IntegerField:
    return serializers.IntegerField(help_text="In how many of the accidents it is not known.")


def _bounds() -> serializers.IntegerField:
    meaning = "In how many of the accidents it is a lower bound. If in any, so is the sum."
    return serializers.IntegerField(help_text=meaning)


def _printed() -> serializers.IntegerField:
    return serializers.IntegerField(allow_null=True, help_text="Null if it was not published.")


class _Category(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        # "label" cannot be declared below, because a serializer has an attribute of that name.
        names = {"key": serializers.CharField(), "label": serializers.CharField()}
        return names | super().get_fields()


class CountsSerializer(serializers.Serializer[Any]):
    accidents = serializers.IntegerField()
    deaths, missing, injured = _toll(), _toll(), _toll()
    deaths_unknown, missing_unknown, injured_unknown = _unknown(), _unknown(), _unknown()
    deaths_at_least, missing_at_least, injured_at_least = _bounds(), _bounds(), _bounds()
    as_first = serializers.IntegerField(required=False, help_text="Only with `by=involving`.")
    vessels = serializers.IntegerField(required=False, help_text="Only with `by=involving`.")


class CountsRowSerializer(_Category, CountsSerializer):
    """One category. The last row has the key `unknown`, and the rows add up to the total."""


class CountedSourceSerializer(_Category):
    records = serializers.IntegerField()
    verified = serializers.BooleanField()
    synthetic = serializers.BooleanField()


class LeftOutSourceSerializer(_Category):
    """A source that gave way to a complete one, with its accidents that are not counted."""

    records = serializers.IntegerField()


class StatisticsSerializer(serializers.Serializer[Any]):
    by = serializers.ChoiceField(_BY)
    rows = CountsRowSerializer(many=True)
    total = CountsSerializer()
    sources = CountedSourceSerializer(many=True)
    left_out = LeftOutSourceSerializer(many=True)
    basis = serializers.CharField(help_text="What is counted and what is left out, in words.")
    read_at = serializers.DateTimeField()


class PublishedCountsSerializer(serializers.Serializer[Any]):
    accidents, deaths, missing, injured = _printed(), _printed(), _printed(), _printed()


class PublishedRowSerializer(_Category, PublishedCountsSerializer):
    percent = serializers.FloatField(allow_null=True)


class PublishedStatisticsSerializer(serializers.Serializer[Any]):
    by = serializers.ChoiceField(_BY)
    rows = PublishedRowSerializer(many=True)
    total = PublishedCountsSerializer()
    credit = serializers.CharField()
    note = serializers.CharField(allow_blank=True)

    def get_fields(self) -> dict[str, Any]:
        years = {"from": serializers.IntegerField(), "to": serializers.IntegerField()}
        return super().get_fields() | years


@extend_schema(
    operation_id="statistics",
    parameters=[
        OpenApiParameter("by", str, enum=_BY, default="type"),
        OpenApiParameter(
            "published", bool, description="The published totals of 1981-2018. Takes no filter."
        ),
        *SELECTION,
    ],
    responses=PolymorphicProxySerializer(
        "AnyStatistics", [StatisticsSerializer, PublishedStatisticsSerializer], None
    ),
)
@api_view(["GET"])
@permission_classes([needs(roles.VIEW_STATISTICS)])
def statistics(request: Request) -> Response:
    """Count accidents, deaths, missing and injured by one dimension.

    Only accepted reports count, and a merged duplicate does not. By a vessel's particulars, an
    accident counts once, under its first vessel. With `by=involving` it counts under the type of
    each of its vessels, so those rows do not add up to the total.
    """
    check_query(request, ["by", "published", *SELECTION_KEYS])
    query = request.query_params
    selection, by = Selection.from_query(query), query.get("by", "type")
    if is_on(query, "published"):
        refuse_narrowing(bool(selection.to_query()))
        return Response(published_json(by))
    return Response(
        involvement_json(selection) if by == INVOLVING else statistics_json(selection, by)
    )
