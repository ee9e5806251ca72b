from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from noupath.accounts.models import ApiToken, User
from noupath.accounts.tokens import use_token


class TokenAuthentication(BaseAuthentication):
    """`Authorization: Bearer TOKEN`. DRF's own keyword, `Token`, does as well."""

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        keyword, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if keyword.lower() not in ("bearer", "token"):
            return None
        if token := use_token(secret.strip()):
            return token.user, token
        raise AuthenticationFailed(_("This token is not known, or has been revoked."))

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
