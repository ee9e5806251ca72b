from typing import cast

from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from noupath.accounts.models import User


def needs(*permissions: str) -> type[BasePermission]:
    """Admit the users who hold any one of these permissions."""

    class Needs(BasePermission):
        message = _("Your role does not allow this.")

        def has_permission(self, request: Request, view: object) -> bool:
            return any(map(request.user.has_perm, permissions))

    return Needs


#: The default, so that a view which forgets to name its permission is closed.
Nobody = needs()


def user_of(request: Request) -> User:
    """The user of a request that has passed its view's permission."""
    return cast(User, request.user)
