from collections.abc import Callable

from django.http import Http404, HttpRequest, HttpResponseBase

from noupath.accounts.models import User

Handler = Callable[[HttpRequest], HttpResponseBase]  # what a middleware wraps and returns


class UserRequest(HttpRequest):
    """A request behind the sign-in, for type annotations."""

    user: User


class LostFileError(Http404):
    """Unlike any other 404, its sentence is shown."""
