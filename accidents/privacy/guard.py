"""Keeping an erased name out when the file that held it is imported again.

Erasure leaves a salted digest of each detail. An incoming record is searched for those that were
erased from the same accident, or from another of the same year: it may be that accident once more.
"""

import hashlib
import secrets
from collections import defaultdict
from collections.abc import Iterable

from django.db import models

from accidents.models import Accident
from accidents.privacy.details import ERASED, Details
from accidents.privacy.models import ErasedDetail
from accidents.privacy.tables import capacities, erasable_fields
from accidents.report import Report


def remember(accident: Accident, details: set[str]) -> None:
    salt = secrets.token_hex(16)
    ErasedDetail.objects.bulk_create(
        ErasedDetail(accident=accident, salt=salt, length=len(it), digest=_digest(salt, it))
        for it in sorted(details)
    )


class Guard:
    """What has been erased, read once for a whole import."""

    def __init__(self) -> None:
        self._of_accident: dict[int, list[ErasedDetail]] = defaultdict(list)
        self._of_year: dict[int, list[ErasedDetail]] = defaultdict(list)
        for erased in ErasedDetail.objects.annotate(year=models.F("accident__year")):
            self._of_accident[erased.accident_id].append(erased)
            self._of_year[erased.year].append(erased)

    def __bool__(self) -> bool:
        return bool(self._of_accident)

    def apply(self, report: Report, *other_rows: models.Model) -> bool:
        """Take the erased details out of rows before they are stored. True if any was there."""
        accident = report.accident
        erased = (
            self._of_accident.get(accident.pk) if accident.pk else self._of_year.get(accident.year)
        )
        if not erased:
            return False
        details = _as_details(erased)
        changed = [redact_row(row, details) for row in (*report.rows, *other_rows)]
        report.is_prepared = report.is_prepared and not any(changed)
        return any(changed)


def redact_row(row: models.Model, details: Details) -> bool:
    """In memory. Whoever loses their name loses the details beside it too."""
    changed = set()
    for field in erasable_fields(type(row)):
        value = getattr(row, field.name)
        if (redacted := details.redact(value)) != value:
            setattr(row, field.name, redacted[: field.max_length] if field.max_length else redacted)
            changed.add(field.name)
    for capacity in capacities().values():
        if isinstance(row, capacity.model) and capacity.name.name in changed:
            setattr(row, capacity.name.name, ERASED)
            for name in capacity.contacts + capacity.others:
                setattr(row, name, "")
    return bool(changed)


def _as_details(erased: Iterable[ErasedDetail]) -> Details:
    by_length: dict[int, list[ErasedDetail]] = defaultdict(list)
    for it in erased:
        by_length[it.length].append(it)

    def is_detail(text: str) -> bool:
        return any(_digest(it.salt, text) == it.digest for it in by_length.get(len(text), ()))

    return Details(by_length, is_detail)


def _digest(salt: str, detail: str) -> str:
    return hashlib.sha256(f"{salt}{detail}".encode()).hexdigest()
