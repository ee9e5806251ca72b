"""The cache that an SQLite installation's processes share."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.filebased import FileBasedCache

T = TypeVar("T")

_TRIES, _PAUSE_S = 50, 0.02


class FileCache(FileBasedCache):
    """On Windows, Django's own rewrites a file in place, so a reader may find it empty."""

    def set(
        self, key: Any, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: Any = None
    ) -> None:
        cache: Any = self  # the stubs lack its private methods
        cache._createdir()
        cache._cull()
        descriptor, name = tempfile.mkstemp(dir=cache._dir)
        try:
            with open(descriptor, "wb") as file:  # noqa: PTH123
                cache._write_content(file, timeout, value)
            _patiently(lambda: Path(name).replace(cache._key_to_file(key, version)))
        finally:
            Path(name).unlink(missing_ok=True)

    def get(self, key: Any, default: Any = None, version: Any = None) -> Any:
        read = super().get
        return _patiently(lambda: read(key, default, version))


def _patiently(action: Callable[[], T]) -> T:
    """Windows neither replaces a file that is being read, nor opens one that is being replaced."""
    for _ in range(_TRIES):
        try:
            return action()
        except PermissionError:
            time.sleep(_PAUSE_S)
    return action()
