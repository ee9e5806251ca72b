"""Turning the data folder and the environment into settings, or a sentence on what is wrong."""

import json
import os
import warnings
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

from noupath.flags import NO, YES
from noupath.secret import secret_key
from noupath.settings_file import read_settings

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def open_home(home: Path) -> str:
    """Make the data folder, take in its `noupath.env`, and return the secret key."""
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if (file := home / "noupath.env").exists():
            for name, value in read_settings(file).items():
                os.environ.setdefault(name, value)
        return os.environ.get("NOUPATH_SECRET_KEY") or secret_key(home)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {home} cannot be used ({error.strerror}): "
            "name another in NOUPATH_HOME."
        ) from error


def switch(name: str) -> bool:
    """A mistyped value must not quietly mean "off"."""
    value = text(name).lower()
    if value not in YES | NO:
        raise ImproperlyConfigured(f"{name} must be true or false, not {value!r}.")
    return value in YES


def positive_number(name: str, default: int) -> int:
    value = text(name) or str(default)
    if not value.isdecimal() or int(value) == 0:
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, not {value!r}.")
    return int(value)


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def file_store() -> dict[str, Any]:
    """An entry of Django's STORAGES."""
    try:
        chosen = json.loads(text("NOUPATH_STORAGE") or "{}")
        return {"BACKEND": "noupath.storage.DurableStorage", **chosen}
    except (ValueError, TypeError) as error:
        raise ImproperlyConfigured(
            'NOUPATH_STORAGE must be JSON such as {"BACKEND": "...", "OPTIONS": {}}.'
        ) from error


def mail_server() -> dict[str, Any]:
    """Django's EMAIL_ settings, or none."""
    if not (url := text("NOUPATH_MAIL_URL")):
        return {}
    try:
        if url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
            named: dict[str, Any] = environ.Env.email_url_config(url)
            if named["EMAIL_HOST"] and named["EMAIL_PORT"] and text("NOUPATH_MAIL_FROM"):
                return named | {"DEFAULT_FROM_EMAIL": text("NOUPATH_MAIL_FROM")}
    except ValueError:
        pass
    raise ImproperlyConfigured(
        "NOUPATH_MAIL_URL must have the form smtp+tls://USER:PASSWORD@HOST:PORT, "
        "and NOUPATH_MAIL_FROM must give the sender's address."
    )


def database(home: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    default: dict[str, Any] = {"ENGINE": SQLITE, "NAME": home / "noupath.sqlite3"}
    named = _parse(url) if url else default
    if named["ENGINE"] == POSTGRESQL:
        options = {"connect_timeout": 5} | named.get("OPTIONS", {})
        return named | {"OPTIONS": options, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    return named | {
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # A writer that takes its lock at BEGIN waits its turn; one that upgrades a read
            # lock later fails at once with "database is locked".
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": (
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;"
                "PRAGMA secure_delete=ON;"  # or an erased name would linger in the file
                "PRAGMA temp_store=MEMORY;"  # large counts and imports would spill to disk
            ),
        },
    }


def _parse(url: str) -> dict[str, Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            named: dict[str, Any] = environ.Env.db_url_config(url)
    except (ValueError, KeyError):
        named = {}
    if named.get("ENGINE") not in (POSTGRESQL, SQLITE) or named["NAME"] in ("", ":memory:"):
        # The value is not repeated, since it may hold a password.
        raise ImproperlyConfigured(
            "DATABASE_URL must have the form postgres://USER:PASSWORD@HOST:PORT/DATABASE."
        )
    return named
