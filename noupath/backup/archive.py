"""The format: a ZIP file, which can be read without Noupath.

`manifest.json` describes the rest and holds the SHA-256 of every other member. Its own SHA-256
is the archive's comment. `tables/NAME.jsonl` has one JSON array a row, in the manifest's order of
columns, and `files/` is the file store. Every later release must go on reading this.
"""

import hashlib
import json
import lzma
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.core.exceptions import SuspiciousFileOperation
from django.core.files.utils import validate_file_name
from typing_extensions import TypedDict  # pydantic reads no other before Python 3.12

from noupath.files import sha256_of

FORMAT, FORMAT_VERSION = "noupath-backup", 1
MANIFEST = "manifest.json"

# What `zipfile` and `json` raise, depending on where the damage is.
_DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, KeyError, RuntimeError, ValueError)


class BackupError(ValueError):
    pass


class Table(TypedDict):
    columns: list[str]
    rows: int
    #: The highest id ever given out. History still speaks of deleted rows by theirs.
    last_id: int | None
    sha256: str


class Manifest(TypedDict):
    format: str
    format_version: int
    release: str
    created_at: str
    migrations: list[list[str]]
    tables: dict[str, Table]
    files: dict[str, str]  # name in the store: SHA-256


def describe(manifest: Manifest) -> str:
    rows = sum(table["rows"] for table in manifest["tables"].values())
    files = len(manifest["files"])
    return f"{rows:,} rows and {files:,} file{'s' * (files != 1)} as of {manifest['created_at']}"


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def new_archive(file: IO[bytes]) -> ZipFile:
    return ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3)


def add_member(archive: ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    """Return its SHA-256."""
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()


def seal(archive: ZipFile, manifest: Manifest) -> None:
    text = json.dumps(manifest, indent=1)
    archive.comment = add_member(archive, MANIFEST, [text.encode()]).encode()


@contextmanager
def open_checked(file: IO[bytes], path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Open an archive, once every byte of it has been read and found as it was written."""
    try:
        archive = ZipFile(file)
        manifest = _read_manifest(archive, path)
        _check_members(archive, manifest, path)
    except BackupError:
        raise
    except (*_DAMAGE, OSError, TypeError, SuspiciousFileOperation) as error:
        raise BackupError(f"{path} is damaged, or is not a Noupath backup.") from error
    with archive:
        yield archive, manifest


def manifest_of(path: Path) -> Manifest | None:
    """Without checking the rest. None for anything but an unencrypted backup."""
    try:
        with ZipFile(path) as archive:
            return _read_manifest(archive, path)
    except (*_DAMAGE, OSError, TypeError):
        return None


def from_newer_release(path: Path, manifest: Manifest) -> BackupError:
    return BackupError(
        f"{path} was made by a newer release of Noupath ({manifest['release']}): upgrade first."
    )


def _read_manifest(archive: ZipFile, path: Path) -> Manifest:
    text = archive.read(MANIFEST)
    manifest: Manifest = json.loads(text)
    if manifest["format"] != FORMAT:
        raise BackupError(f"{path} is not a Noupath backup.")
    if manifest["format_version"] > FORMAT_VERSION:
        raise from_newer_release(path, manifest)
    if hashlib.sha256(text).hexdigest().encode() != archive.comment:
        raise BackupError(f"{path} is damaged: {MANIFEST} does not match its checksum.")
    from pydantic import TypeAdapter  # every command imports this module, and few restore

    TypeAdapter(Manifest).validate_python(manifest, strict=True)
    if any(len(key) != 2 for key in manifest["migrations"]):
        raise ValueError("a migration is an app and a name")
    return manifest


def _check_members(archive: ZipFile, manifest: Manifest, path: Path) -> None:
    sums = {table_member(name): table["sha256"] for name, table in manifest["tables"].items()}
    for name, checksum in manifest["files"].items():
        validate_file_name(name, allow_relative_path=True)
        sums[file_member(name)] = checksum
    for name, checksum in sums.items():
        with archive.open(name) as member:
            if sha256_of(member) != checksum:
                raise BackupError(f"{path} is damaged: {name} does not match its checksum.")
