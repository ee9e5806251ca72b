"""The notes that signing in makes. None of them may wait for an import to finish."""

from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from noupath.accounts.models import User
from noupath.locking import unless_busy
from noupath.postponed import write_soon


class Handler(AxesDatabaseHandler):
    """While SQLite is busy, wrong passwords are counted in the shared cache."""

    def get_failures(self, request: HttpRequest, credentials: dict[str, Any] | None = None) -> int:
        held: int = caches["shared"].get(_key(request, credentials), 0)
        return int(super().get_failures(request, credentials)) + held

    def user_login_failed(
        self, sender: Any, credentials: dict[str, Any], request: Any = None, **kwargs: Any
    ) -> None:
        with unless_busy() as attempt:
            super().user_login_failed(sender, credentials, request, **kwargs)
        if attempt.was_busy:
            key = _key(request, credentials)
            count = caches["shared"].get(key, 0) + 1
            caches["shared"].set(key, count, settings.AXES_COOLOFF_TIME * 3600)

    def user_logged_in(self, *args: Any, **kwargs: Any) -> None:
        with unless_busy():
            super().user_logged_in(*args, **kwargs)  # type: ignore[no-untyped-call]

    def user_logged_out(self, *args: Any, **kwargs: Any) -> None:
        with unless_busy():
            super().user_logged_out(*args, **kwargs)  # type: ignore[no-untyped-call]


def _key(request: Any, credentials: dict[str, Any] | None) -> str:
    who = (credentials or {}).get("username") or request.POST.get("username")
    return (
        f"wrong-passwords:{salted_hmac('attempt', f'{who} {request.axes_ip_address}').hexdigest()}"
    )


def note_sign_in(user: User, **_: object) -> None:
    user.last_login = timezone.now()
    write_soon(store_sign_in, pk=user.pk, at=user.last_login.isoformat())


def store_sign_in(pk: int, at: str) -> None:
    User.objects.filter(pk=pk).update(last_login=at)
