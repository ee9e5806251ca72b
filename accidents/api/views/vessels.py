from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from accidents import display, fleet
from accidents.api import parameters
from accidents.api.fields import PartialDateField
from accidents.api.parts import InvolvedVesselSerializer, RowSerializer
from accidents.models import InvolvedVessel, Vessel
from accidents.views.common import READERS
from noupath.api.paging import PAGE_KEYS, PAGE_PARAMETERS, Paging, page_schema
from noupath.api.permissions import needs, user_of
from noupath.api.strict import check_query


class InvolvementSerializer(RowSerializer):
    """A vessel's particulars as one report gave them. Owners and masters stay with the report."""

    accident = serializers.IntegerField(source="accident_id")
    date = PartialDateField(source="accident.date")

    class Meta:
        model = InvolvedVessel
        fields = [
            *("accident", "date"),
            *display.readable(model, InvolvedVesselSerializer.Meta.fields[3:], personal=False),
        ]


class VesselSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.SerializerMethodField()
    registration_number = serializers.SerializerMethodField()
    accidents = InvolvementSerializer(many=True, source="seen", help_text="The newest first.")

    def get_name(self, vessel: Vessel) -> str | None:
        return fleet.as_last_reported(vessel, vars(vessel)["seen"]).name or None

    def get_registration_number(self, vessel: Vessel) -> str | None:
        return vessel.registration_number or None


@extend_schema(
    operation_id="list_vessels",
    summary="Find vessels",
    parameters=[parameters.SEARCH, *PAGE_PARAMETERS],
    responses=page_schema(VesselSerializer),
)
@api_view(["GET"])
@permission_classes([needs(*READERS)])
def vessel_list(request: Request) -> Response:
    check_query(request, ["q", *PAGE_KEYS])
    page = (paging := Paging()).page_of(_vessels(request), request)
    return paging.get_paginated_response(VesselSerializer(page, many=True).data)


@extend_schema(
    operation_id="read_vessel", summary="A vessel and its accidents", responses=VesselSerializer
)
@api_view(["GET"])
@permission_classes([needs(*READERS)])
def vessel_detail(request: Request, pk: int) -> Response:
    check_query(request, [])
    return Response(VesselSerializer(get_object_or_404(_vessels(request), pk=pk)).data)


def _vessels(request: Request) -> QuerySet[Vessel]:
    user = user_of(request)
    involved = fleet.involvements(user).select_related("accident")
    return fleet.vessels(user, request.query_params.get("q", "")).prefetch_related(
        Prefetch("involvements", involved, to_attr="seen")
    )
