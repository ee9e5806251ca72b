"""Comparing the file store with what the database says that it holds.

A row claims files by the names of its columns, so that the tables of any release can be read:
`file` (with its `sha256`), `upload`, `marked_copy`, or `storage_name` with its
`checksums`. A file whose name is a SHA-256 is its own claim.
"""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.files.storage import default_storage

from noupath import schema
from noupath.files import sha256_of

_NAMING = ("file", "upload", "marked_copy", "storage_name")
_OWN_CHECKSUM = re.compile(r".*/([0-9a-f]{64})")


class Claim(NamedTuple):
    name: str
    #: "" where none is recorded.
    sha256: str = ""
    #: False for a file that only the history refers to, or that is cleared away after a while.
    is_needed: bool = True


@dataclass
class Faults:
    missing: list[str] = field(default_factory=list)
    damaged: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.missing) + len(self.damaged)

    def sentences(self) -> list[str]:
        return [
            *(f"A record refers to {name}, which the file store lacks." for name in self.missing),
            *(f"{name} is damaged: it does not match its checksum." for name in self.damaged),
        ]


def claiming_columns(columns: Collection[str]) -> list[str]:
    if not any(name in columns for name in _NAMING):
        return []
    return [name for name in (*_NAMING, "sha256", "checksums", "history_id") if name in columns]


def claims_of(row: Mapping[str, Any]) -> Iterator[Claim]:
    if row.get("file"):
        yield Claim(row["file"], row.get("sha256", ""), is_needed="history_id" not in row)
    yield from (
        Claim(row[key], is_needed=False) for key in ("upload", "marked_copy") if row.get(key)
    )
    if row.get("storage_name"):
        sums = (
            json.loads(row["checksums"]) if isinstance(row["checksums"], str) else row["checksums"]
        )
        yield from (Claim(f"{row['storage_name']}.{ending}", it) for ending, it in sums.items())


def claims_in_database() -> list[Claim]:
    claims: list[Claim] = []
    for model in schema.models_in_database().values():
        if columns := claiming_columns([field.name for field in model._meta.fields]):
            claims += (it for row in model._base_manager.values(*columns) for it in claims_of(row))
    return claims


def compare(claims: Iterable[Claim], checksums: Mapping[str, str]) -> Faults:
    """`checksums` has the SHA-256 of each file that is there."""
    expected = {claim.name: claim.sha256 for claim in claims if claim.is_needed}
    expected |= {name: found[1] for name in checksums if (found := _OWN_CHECKSUM.fullmatch(name))}
    return Faults(
        missing=sorted(name for name in expected if name not in checksums),
        damaged=sorted(
            name for name, it in expected.items() if it and checksums.get(name, it) != it
        ),
    )


def unclaimed(claims: Iterable[Claim], names: Iterable[str]) -> list[str]:
    claimed = {claim.name for claim in claims}
    return [name for name in names if name not in claimed and not _OWN_CHECKSUM.fullmatch(name)]


def names_in_store(folder: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError):  # a store is made by its first file
        folders, files = default_storage.listdir(folder)
        yield from (f"{folder}{name}" for name in sorted(files))
        for name in sorted(folders):
            yield from names_in_store(f"{folder}{name}/")


def checksum_in_store(name: str) -> str | None:
    try:
        with default_storage.open(name) as file:
            return sha256_of(file)
    except FileNotFoundError:
        return None
