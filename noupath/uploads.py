"""An upload that fitted on the disk must not stay there when its row did not fit."""

from contextlib import suppress
from contextvars import ContextVar
from http import HTTPStatus
from itertools import filterfalse

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import Error as DatabaseError
from django.db.models import FileField
from django.http import HttpRequest, HttpResponseBase

from noupath.http import Handler

_saved_in_request: ContextVar[list[str] | None] = ContextVar("saved_in_request", default=None)


def watched(name: str) -> str:
    """For a `FileField`'s `upload_to` to pass its new, unique name through."""
    if (saved := _saved_in_request.get()) is not None:
        saved.append(name)
    return name


def discard_files_without_room(get_response: Handler) -> Handler:
    """Only a full disk is sure to have undone the row: a lost connection may hide a commit."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        saved: list[str] = []
        before = _saved_in_request.set(saved)
        response = get_response(request)
        _saved_in_request.reset(before)
        if response.status_code == HTTPStatus.INSUFFICIENT_STORAGE:
            with suppress(DatabaseError, OSError):
                for name in filterfalse(_is_referred_to, saved):
                    default_storage.delete(name)
        return response

    return middleware


def _is_referred_to(name: str) -> bool:
    return any(
        model._base_manager.filter(**{field.name: name}).exists()
        for model in apps.get_models()
        for field in model._meta.fields
        if isinstance(field, FileField)
    )
