"""The lists that reports choose from. They are short, so each comes whole."""

from collections.abc import Callable
from typing import Any

from django.db.models import Model
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from accidents.api.parts import RowSerializer
from accidents.dimensions import DIMENSIONS
from accidents.models import (
    Cause,
    District,
    Division,
    River,
    Route,
    ServiceRoute,
    Source,
    Term,
    Upazila,
    VesselType,
)
from accidents.views.common import READERS
from noupath.accounts import roles
from noupath.accounts.models import Office
from noupath.api.permissions import needs
from noupath.api.strict import check_query

_NAMES = ("name", "name_bn")
_COVERAGE = ("first_year", "last_year", "covers_type", "credit", "credit_bn")
_FLAGS = ("is_verified", "is_selection", "is_synthetic", "counted_by_default")
LISTS: dict[str, tuple[type[Model], list[str]]] = {
    "sources": (Source, ["slug", *_NAMES, *_COVERAGE, *_FLAGS]),
    "divisions": (Division, ["slug", *_NAMES]),
    "districts": (District, ["slug", *_NAMES, "pcode", "division", "latitude", "longitude"]),
    "upazilas": (Upazila, ["slug", *_NAMES, "district"]),
    "rivers": (River, ["slug", *_NAMES]),
    "service-routes": (ServiceRoute, ["slug", *_NAMES]),
    "routes": (Route, ["slug", *_NAMES, "route_class"]),
    "vessel-types": (VesselType, ["slug", *_NAMES, "group"]),
    "causes": (Cause, ["code", *_NAMES, "group"]),
    "terms": (Term, ["kind", "slug", *_NAMES]),
    "offices": (Office, ["id", *_NAMES]),
}
_Reader = needs(*READERS, roles.VIEW_STATISTICS)


def list_view(name: str) -> Callable[..., Any]:
    model, fields = LISTS[name]
    meta = type("Meta", (), {"model": model, "fields": fields})
    serializer = type(f"{model.__name__}Serializer", (RowSerializer,), {"Meta": meta})

    @extend_schema(
        operation_id=f"list_{name.replace('-', '_')}",
        summary=f"List the {name.replace('-', ' ')}",
        tags=["reference"],
        responses=serializer(many=True),
    )
    @api_view(["GET"])
    @permission_classes([_Reader])
    def entries(request: Request) -> Response:
        check_query(request, [])
        return Response(serializer(model._default_manager.all(), many=True).data)

    return entries


class CategorySerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class FilterSerializer(CategorySerializer):
    categories = CategorySerializer(many=True)


@extend_schema(
    operation_id="list_filters",
    summary="List the filters and the keys that each takes",
    tags=["reference"],
    responses=FilterSerializer(many=True),
)
@api_view(["GET"])
@permission_classes([_Reader])
def filter_list(request: Request) -> Response:
    check_query(request, [])
    filters = [
        {"key": key, "label": dimension.label, "categories": dimension.categories()}
        for key, dimension in DIMENSIONS.items()
    ]
    return Response(FilterSerializer(filters, many=True).data)
