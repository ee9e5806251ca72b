"""Django's sessions in the database, but in the shared cache while SQLite is busy."""

from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.backends.base import UpdateError
from django.contrib.sessions.models import Session
from django.core.cache import caches

from noupath.locking import is_busy, unless_busy
from noupath.postponed import write_soon

_ENDED = "ended"


def remove(session_key: str) -> None:
    Session.objects.filter(pk=session_key).delete()


class SessionStore(db.SessionStore):
    """Stored sessions are signed with the name of this class, so it must stay as Django has it."""

    def load(self) -> dict[str, Any]:
        held = _held(self.session_key)
        if held == _ENDED:
            self._session_key = None
            return {}
        return super().load() if held is None else dict(held)

    def save(self, must_create: bool = False) -> None:
        if self.session_key is None:
            self.create()
        elif (held := _held(self.session_key)) == _ENDED:
            raise UpdateError
        elif held is not None or not self._save_in_database(must_create):
            self._hold(self.session_key, self._get_session(no_load=must_create))  # type: ignore[attr-defined]

    def delete(self, session_key: str | None = None) -> None:
        if key := session_key or self.session_key:
            caches["shared"].delete(f"session:{key}")
            with unless_busy() as attempt:
                remove(key)
            if attempt.was_busy:
                self._hold(key, _ENDED)
                write_soon(remove, session_key=key)

    def _save_in_database(self, must_create: bool) -> bool:
        with unless_busy() as attempt:
            try:
                super().save(must_create)
            except UpdateError as error:  # Django takes any failure for a deleted session
                if error.__context__ and is_busy(error.__context__):
                    return False
                raise
        return not attempt.was_busy

    def _hold(self, key: str, value: object) -> None:
        caches["shared"].set(f"session:{key}", value, self.get_session_cookie_age())


def _held(key: str | None) -> Any:
    return caches["shared"].get(f"session:{key}")
