from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from accidents.places.reading import LONGEST_TEXT, Locator
from accidents.views.common import READERS
from noupath.accounts import roles
from noupath.api.permissions import needs
from noupath.api.strict import check_query

MOST_TEXTS = 100


class TextsSerializer(serializers.Serializer[Any]):
    text = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT), min_length=1, max_length=MOST_TEXTS
    )


class CandidateSerializer(serializers.Serializer[Any]):
    district = serializers.CharField()
    upazila = serializers.CharField(allow_null=True)
    label = serializers.CharField()  # type: ignore[assignment]


class PlaceSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    district = serializers.CharField(allow_null=True)
    upazila = serializers.CharField(allow_null=True, help_text="Its place code.")
    river = serializers.CharField(allow_null=True)
    certain = serializers.BooleanField(help_text="An import would take the district unasked.")
    candidates = CandidateSerializer(many=True)


class PlacesSerializer(serializers.Serializer[Any]):
    places = PlaceSerializer(many=True)


@extend_schema(
    operation_id="locate",
    summary="Read the district, upazila and river from a place as people write it",
    tags=["reference"],
    parameters=[
        OpenApiParameter(
            "text", str, many=True, required=True, description=f"Up to {MOST_TEXTS} places."
        )
    ],
    responses=PlacesSerializer,
)
@api_view(["GET"])
@permission_classes([needs(*READERS, roles.VIEW_STATISTICS)])
def locate(request: Request) -> Response:
    check_query(request, ["text"])
    query = TextsSerializer(data={"text": request.query_params.getlist("text")})
    query.is_valid(raise_exception=True)
    locator = Locator()
    places = [locator.locate(text).as_json(text) for text in query.validated_data["text"]]
    return Response({"places": places})
