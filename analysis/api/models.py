"""/api/v1/kinds/, models/ and data-files/."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.settings import api_settings

from accidents.listing import is_on
from analysis.api import serializers
from analysis.models import StoredModel
from analysis.workbench import services
from analysis.workbench.datafiles import store_data_file
from analysis.workbench.problems import InvalidInputsError
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.views.common import model_or_404
from noupath.accounts import roles
from noupath.api.errors import ConflictError
from noupath.api.paging import PAGE_KEYS, PAGE_PARAMETERS, Paging, page_schema
from noupath.api.permissions import needs, user_of
from noupath.api.strict import check_query

for_analysts = permission_classes([needs(roles.USE_MODELS)])


def body_of(request: Request, serializer: type[Serializer[Any]]) -> dict[str, Any]:
    check_query(request, [])
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


@contextmanager
def _problems_by_field() -> Iterator[None]:
    try:
        yield
    except services.StaleVersionError as error:
        raise ConflictError(str(error)) from error
    except InvalidInputsError as error:
        fields = defaultdict(list)
        for path, message in error.problems:
            fields[f"inputs.{path}" if path else api_settings.NON_FIELD_ERRORS_KEY].append(message)
        raise ValidationError(fields) from error


@extend_schema(operation_id="kinds", responses=serializers.KindSerializer(many=True))
@api_view(["GET"])
@for_analysts
def kind_list(request: Request) -> Response:
    """The kinds of risk model."""
    check_query(request, [])
    return Response(serializers.KindSerializer(all_kinds().values(), many=True).data)


@extend_schema(operation_id="kind", responses=serializers.KindDetailSerializer)
@api_view(["GET"])
@for_analysts
def kind_detail(request: Request, key: str) -> Response:
    """One kind, with the schema of its inputs."""
    check_query(request, [])
    if key not in all_kinds():
        raise Http404
    return Response(serializers.KindDetailSerializer(get_kind(key)).data)


@extend_schema(
    methods=["GET"],
    operation_id="models",
    parameters=[
        OpenApiParameter("kind", str),
        OpenApiParameter("archived", bool, description="List the archived models instead."),
        *PAGE_PARAMETERS,
    ],
    responses=page_schema(serializers.RiskModelSerializer),
)
@extend_schema(
    methods=["POST"],
    operation_id="create_model",
    request=serializers.NewModelSerializer,
    responses={201: serializers.RiskModelDetailSerializer},
)
@api_view(["GET", "POST"])
@for_analysts
def model_list(request: Request) -> Response:
    """List the stored models, or store a new one."""
    if request.method == "POST":
        body = body_of(request, serializers.NewModelSerializer)
        body.pop("format", None)
        with _problems_by_field():
            model = services.create_model(by=user_of(request), **body)
        return Response(serializers.RiskModelDetailSerializer(model).data, 201)
    check_query(request, ["kind", "archived", *PAGE_KEYS])
    query, paging = request.query_params, Paging()
    models = StoredModel.objects.filter(
        kind__in=[get_kind(query["kind"]).key] if "kind" in query else all_kinds(),
        is_archived=is_on(query, "archived"),
    )
    rows = serializers.RiskModelSerializer(paging.page_of(models, request), many=True)
    return paging.get_paginated_response(rows.data)


@extend_schema(
    methods=["GET"], operation_id="model", responses=serializers.RiskModelDetailSerializer
)
@extend_schema(
    methods=["PATCH"],
    operation_id="archive_model",
    request=serializers.ArchivingSerializer,
    responses=serializers.RiskModelDetailSerializer,
)
@api_view(["GET", "PATCH"])
@for_analysts
def model_detail(request: Request, key: str) -> Response:
    """A model with its latest inputs. PATCH archives or restores it."""
    check_query(request, [])
    model = model_or_404(key)
    if request.method == "PATCH":
        services.set_archived(model, **body_of(request, serializers.ArchivingSerializer))
    return Response(serializers.RiskModelDetailSerializer(model).data)


@extend_schema(
    methods=["GET"],
    operation_id="model_versions",
    parameters=PAGE_PARAMETERS,
    responses=page_schema(serializers.ModelVersionSerializer),
)
@extend_schema(
    methods=["POST"],
    operation_id="save_model_version",
    request=serializers.NewVersionSerializer,
    responses=dict.fromkeys([200, 201], serializers.ModelVersionDetailSerializer),
)
@api_view(["GET", "POST"])
@for_analysts
def version_list(request: Request, key: str) -> Response:
    """List a model's versions, or add one. If nothing differs, none is added: that is a 200."""
    model = model_or_404(key)
    if request.method == "POST":
        body = body_of(request, serializers.NewVersionSerializer)
        with _problems_by_field():
            saved = services.save_version(model, by=user_of(request), **body)
        status = 200 if saved.number == body["version"] else 201
        return Response(serializers.ModelVersionDetailSerializer(saved).data, status)
    check_query(request, PAGE_KEYS)
    paging = Paging()
    page = paging.page_of(model.versions.select_related("created_by").defer("inputs"), request)
    return paging.get_paginated_response(serializers.ModelVersionSerializer(page, many=True).data)


@extend_schema(operation_id="model_version", responses=serializers.ModelVersionDetailSerializer)
@api_view(["GET"])
@for_analysts
def version_detail(request: Request, key: str, number: int) -> Response:
    """A model's inputs as they were once saved."""
    check_query(request, [])
    version = get_object_or_404(model_or_404(key).versions, number=number)
    return Response(serializers.ModelVersionDetailSerializer(version).data)


@extend_schema(
    operation_id="upload_data_file",
    request=serializers.DataUploadSerializer,
    responses={201: serializers.DataFileSerializer},
)
@api_view(["POST"])
@parser_classes([MultiPartParser])
@for_analysts
def upload_data_file(request: Request) -> Response:
    """Store a large file, such as an AIS record, for a model's inputs to name."""
    stored = store_data_file(**body_of(request, serializers.DataUploadSerializer))
    return Response(stored.model_dump(), 201)
