"""Writing a file whole or not at all, and telling later that it is whole."""

import hashlib
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, BinaryIO

from django.core.files import File
from django.core.management.base import CommandError

_ABANDONED_S = 24 * 3600


@contextmanager
def output_file(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Open a command's output. It takes the place of `path` only once it is complete."""
    partial = path.parent / f".{secrets.token_hex(8)}.partial"
    try:
        partial.touch(mode=0o600 if private else 0o666, exist_ok=False)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
        sync_folder(path.parent)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            partial.unlink()


def clear_partial_files(folder: Path) -> None:
    """A process that was killed could not remove its partial file."""
    for partial in folder.glob(f".{'[0-9a-f]' * 16}.partial"):
        with suppress(OSError):
            if partial.stat().st_mtime < time.time() - _ABANDONED_S:
                partial.unlink()


def sha256_of(file: "IO[bytes] | File[bytes]") -> str:
    """Of what is left to read."""
    digest = hashlib.sha256()
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


def sync_folder(folder: Path) -> None:
    """Make a new name last through a power cut. Windows and some shares cannot be asked to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
