"""Every refusal in one shape: `{"code", "detail", "errors": [{"field", "message"}]}`."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from noupath import failures
from noupath.errors import RETRY_AFTER_S
from noupath.http import LostFileError

logger = logging.getLogger(__name__)


class FindingSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(
        allow_null=True, help_text="A path such as `vessels.0.length_m`; null for the whole."
    )
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Stable, for programs.")
    detail = serializers.CharField(help_text="In the language of `Accept-Language`, for people.")
    errors = FindingSerializer(many=True)  # type: ignore[assignment]


class ConflictError(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


class TooLargeError(exceptions.APIException):
    status_code = 413
    default_code = "too_large"


class UnavailableError(exceptions.APIException):
    status_code = 503
    default_code = "unavailable"
    wait = RETRY_AFTER_S


class DiskFullError(exceptions.APIException):
    status_code = 507
    default_code = "disk_full"


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    error = _translated(error)
    response = views.exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        return None
    if isinstance(error, exceptions.ValidationError):
        found = list(_flatten(error.detail))
        code, errors = "invalid", [{"field": path or None, "message": text} for path, text in found]
        detail = " ".join(f"{path}: {text}" if path else text for path, text in found[:5])
    else:
        code, detail, errors = str(error.get_codes()), str(error.detail), []
    response.data = {"code": code, "detail": detail, "errors": errors}
    return response


def _translated(error: Exception) -> Exception:
    """DRF's counterpart of an error that a service or Django raised."""
    if isinstance(error, Http404):
        return exceptions.NotFound(str(error) if isinstance(error, LostFileError) else None)
    if isinstance(error, django_errors.PermissionDenied):
        return exceptions.PermissionDenied(str(error) or None)
    if isinstance(error, django_errors.ValidationError):
        return exceptions.ValidationError(serializers.as_serializer_error(error))
    if isinstance(error, django_errors.RequestDataTooBig):
        return TooLargeError(_("The request is too large."))
    if isinstance(error, django_errors.TooManyFieldsSent | django_errors.TooManyFilesSent):
        return exceptions.ParseError(_("The request has too many fields."))
    if sentence := failures.refusal(error):
        return exceptions.ValidationError(sentence)
    if sentence := failures.outage(error):
        logger.error(sentence, exc_info=error)
        return (DiskFullError if failures.is_disk_full(error) else UnavailableError)(sentence)
    return error


def _flatten(detail: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(detail, str):
        yield path, str(detail)
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_message = isinstance(detail, list) and isinstance(inner, str)
        if is_message or key in (api_settings.NON_FIELD_ERRORS_KEY, django_errors.NON_FIELD_ERRORS):
            yield from _flatten(inner, path)
        else:
            yield from _flatten(inner, f"{path}.{key}" if path else str(key))
