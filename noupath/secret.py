"""The installation's secret key, made on first use."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        _create(path)
    if key := path.read_text().strip():
        return key
    raise ImproperlyConfigured(f"{path} is empty: delete it, and a new key will be made.")


def _create(path: Path) -> None:
    """Of several processes that start together, one wins, and none reads half a key."""
    key = secrets.token_urlsafe(50)
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(key)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except OSError:  # another process won, or this file system has no links
            with suppress(FileExistsError), path.open("x") as file:
                path.chmod(0o600)
                file.write(key)
