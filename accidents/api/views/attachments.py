from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accidents import services
from accidents.api import writing
from accidents.api.serializers import AccidentSerializer, StepSerializer, UploadSerializer
from accidents.api.views.accidents import as_it_stands, editable_accident
from accidents.attachments import ENDINGS, build_attachment
from accidents.filing.views.files import attachment_file
from noupath.accounts import roles
from noupath.api.permissions import needs, user_of
from noupath.api.strict import check_query


@extend_schema(
    operation_id="add_attachment",
    summary="Attach a picture or a PDF",
    tags=["attachments"],
    request=UploadSerializer,
    responses={201: AccidentSerializer},
)
@api_view(["POST"])
@parser_classes([MultiPartParser])
@permission_classes([needs(roles.VIEW_PERSONAL_DETAILS)])
def attachment_list(request: Request, pk: int) -> Response:
    user = user_of(request)
    accident = editable_accident(user, pk)
    form = UploadSerializer(data=request.data)
    form.is_valid(raise_exception=True)
    sent = form.validated_data
    try:
        new = build_attachment(sent["file"], kind=sent["kind"], caption=sent["caption"])
    except ValidationError as error:
        raise ValidationError({"file": error.messages}) from None
    with writing.refusals():
        services.update_report(
            accident, by=user, version=sent["version"], reason=sent["reason"], save=[new]
        )
    return as_it_stands(accident, user, status=201)


@extend_schema(
    methods=["GET"],
    operation_id="download_attachment",
    summary="Download an attachment",
    tags=["attachments"],
    responses={(200, content_type): OpenApiTypes.BINARY for content_type in ENDINGS},
)
@extend_schema(
    methods=["DELETE"],
    operation_id="remove_attachment",
    summary="Remove an attachment",
    tags=["attachments"],
    parameters=[StepSerializer],
    responses={200: AccidentSerializer},
)
@api_view(["GET", "DELETE"])
@permission_classes([needs(roles.VIEW_PERSONAL_DETAILS)])
def attachment_detail(request: Request, pk: int, attachment_id: int) -> HttpResponseBase:
    if request.method != "DELETE":
        return attachment_file(request._request, pk, attachment_id)  # type: ignore[arg-type]
    user = user_of(request)
    accident = editable_accident(user, pk)
    attachment = get_object_or_404(accident.attachments, pk=attachment_id)
    form = StepSerializer(data=request.query_params)
    check_query(request, list(form.fields))
    form.is_valid(raise_exception=True)
    with writing.refusals():
        services.update_report(accident, by=user, delete=[attachment], **form.validated_data)
    return as_it_stands(accident, user)
