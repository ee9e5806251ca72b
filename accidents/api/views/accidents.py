import re

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from accidents import access, history
from accidents.api import parameters, records, serializers, writing
from accidents.api.serializers import AccidentSerializer
from accidents.listing import LIST_KEYS, Keys, listed_accidents
from accidents.models import Accident
from accidents.report import Report
from accidents.views.common import READERS, readable_accident
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.api.paging import PAGE_KEYS, PAGE_PARAMETERS, Paging, page_schema
from noupath.api.permissions import needs, user_of
from noupath.api.strict import check_query

_KEY_HEADER, _KEY_PATTERN = "Idempotency-Key", "^[!-~]{1,100}$"


@extend_schema(
    methods=["GET"],
    operation_id="list_accidents",
    summary="Find accidents",
    parameters=[*parameters.LIST, *PAGE_PARAMETERS],
    responses=page_schema(serializers.ListedAccidentSerializer),
)
@extend_schema(
    methods=["POST"],
    operation_id="create_accident",
    summary="File a draft report",
    parameters=[
        OpenApiParameter(
            _KEY_HEADER,
            {"type": "string", "pattern": _KEY_PATTERN},
            OpenApiParameter.HEADER,
            description="Any text of your own, such as a UUID. A retry with it files nothing new.",
        )
    ],
    request=AccidentSerializer,
    responses={
        201: OpenApiResponse(AccidentSerializer, "Filed."),
        200: OpenApiResponse(AccidentSerializer, "It was filed before, under this key."),
    },
)
@api_view(["GET", "POST"])
@permission_classes([needs(*READERS)])
def accident_list(request: Request) -> Response:
    if request.method == "POST":
        return _create(request)
    check_query(request, [*LIST_KEYS, *PAGE_KEYS])
    accidents = listed_accidents(user_of(request), request.query_params)
    keys = (paging := Paging()).page_of(Keys(accidents), request)
    return paging.get_paginated_response(records.listed_records(keys))


def _create(request: Request) -> Response:
    user, key = user_of(request), request.headers.get(_KEY_HEADER)
    if not user.has_perm(roles.FILE_REPORTS):
        raise PermissionDenied(_("You may not file reports."))
    if key is not None and not re.fullmatch(_KEY_PATTERN, key):
        raise ValidationError({_KEY_HEADER: [_("Use 1 to 100 ASCII characters, and no space.")]})
    report, is_new = writing.create(request.data, by=user, idempotency_key=key or "")
    if is_new:
        response = Response(records.whole_record(report, user), status=201)
    else:
        response = as_it_stands(report.accident, user)
    response["Location"] = reverse("api:accident", args=[report.accident.pk])
    return response


@extend_schema(
    methods=["GET"],
    operation_id="read_accident",
    summary="Read a report",
    responses=AccidentSerializer,
)
@extend_schema(
    methods=["PATCH"],
    operation_id="change_accident",
    summary="Change a report and its parts",
    request=serializers.AccidentChangeSerializer,
    responses=AccidentSerializer,
)
@api_view(["GET", "PATCH"])
@permission_classes([needs(*READERS)])
def accident_detail(request: Request, pk: int) -> Response:
    user = user_of(request)
    if request.method == "PATCH":
        find = _open_case if writing.is_casework(request.data) else editable_accident
        writing.update(accident := find(user, pk), request.data, by=user)
    else:
        accident = readable_accident(user, pk)
    return Response(records.whole_record(Report.load(accident), user))


@extend_schema(
    operation_id="list_revisions",
    summary="Who changed what, when and why",
    parameters=PAGE_PARAMETERS,
    responses=page_schema(serializers.RevisionSerializer),
)
@api_view(["GET"])
@permission_classes([needs(*READERS)])
def revision_list(request: Request, pk: int) -> Response:
    check_query(request, PAGE_KEYS)
    user = user_of(request)
    accident = readable_accident(user, pk)
    entries = history.entries(accident, personal=access.sees_personal_details(user, accident))
    page = (paging := Paging()).page_of(entries, request)
    return paging.get_paginated_response(serializers.RevisionSerializer(page, many=True).data)


@extend_schema(
    operation_id="read_accident_version",
    summary="Read a report as it once stood",
    responses=serializers.AccidentVersionSerializer,
)
@api_view(["GET"])
@permission_classes([needs(*READERS)])
def version_detail(request: Request, pk: int, version: int) -> Response:
    accident = readable_accident(user_of(request), pk)
    get_object_or_404(accident.revisions, version=version)
    past = records.with_parts(history.report_at(accident, version))
    context = records.context_for(user_of(request), accident)
    return Response(serializers.AccidentVersionSerializer(past, context=context).data)


def editable_accident(user: User, pk: int) -> Accident:
    """The services ask again under their lock. Asking first keeps a 403 from hiding in a 400."""
    accident = readable_accident(user, pk)
    if not access.can_edit(user, accident):
        raise PermissionDenied(_("You may not change this report."))
    return accident


def _open_case(user: User, pk: int) -> Accident:
    """Whether a closed case may change depends on the change, so the service decides that."""
    accident = readable_accident(user, pk)
    if not access.sees_personal_details(user, accident):
        raise PermissionDenied(_("You may not change this report."))
    return accident


def as_it_stands(accident: Accident, user: User, status: int = 200) -> Response:
    stored = Report.load(readable_accident(user, accident.pk))
    return Response(records.whole_record(stored, user), status=status)
