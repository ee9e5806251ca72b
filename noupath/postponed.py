"""Small writes that reading brings with it, such as an entry of the access log.

Reading must not wait for a writer. So while SQLite is busy, such a write is kept as a file in the
data folder, and the worker makes it later.
"""

import json
import secrets
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils.module_loading import import_string

from noupath.files import output_file
from noupath.locking import unless_busy

_AT_ONCE = 200


def _folder() -> Path:
    return Path(settings.NOUPATH_HOME, "postponed")


def write_soon(function: Callable[..., None], /, **arguments: Any) -> None:
    """The function is module-level and takes JSON. A crash can repeat it, but not lose it."""
    with unless_busy() as attempt:
        function(**arguments)
    if attempt.was_busy:
        _folder().mkdir(mode=0o700, exist_ok=True)
        name = f"{function.__module__}.{function.__qualname__}"
        path = _folder() / f"{time.time_ns()}-{secrets.token_hex(4)}.json"
        with output_file(path, private=True) as file:
            file.write(json.dumps([name, arguments]).encode())


def catch_up() -> None:
    while paths := sorted(_folder().glob("*.json"))[:_AT_ONCE]:
        try:
            with unless_busy() as attempt, transaction.atomic():
                for path in paths:
                    _write(path)
        except IntegrityError:  # a restore has removed what one of them refers to
            _write_each(paths)
            continue
        if attempt.was_busy:
            return
        for path in paths:
            path.unlink(missing_ok=True)


def _write_each(paths: list[Path]) -> None:
    for path in paths:
        try:
            with transaction.atomic():
                _write(path)
            path.unlink(missing_ok=True)
        except IntegrityError:
            path.replace(path.with_suffix(".refused"))


def _write(path: Path) -> None:
    try:
        name, arguments = json.loads(path.read_bytes())
    except FileNotFoundError:  # another worker was quicker
        return
    import_string(name)(**arguments)
