from django.http import HttpRequest

from noupath.accounts.models import User


class UserRequest(HttpRequest):
    """A request behind the sign-in, for type annotations."""

    user: User
