"""Keeping an erased name out when the file that held it is imported again.

Erasure leaves a salted digest of each detail. An incoming record is searched for those that were
erased from the same accident, or, if it came after the erasure, from one that it may be once more.
Anybody else of that name is a namesake, and keeps it.
"""

import hashlib
import secrets
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db import models

from accidents.choices import Action
from accidents.models import Accident, InvolvedVessel, Revision
from accidents.privacy.details import ERASED, Details
from accidents.privacy.models import ErasedDetail
from accidents.privacy.tables import capacities, erasable_fields
from accidents.report import Report
from accidents.search import spoken_words


def remember(accident: Accident, details: set[str]) -> None:
    salt = secrets.token_hex(16)
    ErasedDetail.objects.bulk_create(
        ErasedDetail(accident=accident, salt=salt, length=len(it), digest=_digest(salt, it))
        for it in sorted(details)
    )


@dataclass(frozen=True)
class _Marks:
    """What an accident is known again by, although its date or its vessel has been corrected."""

    year: int
    month: int | None
    day: int | None
    vessels: frozenset[tuple[str, ...]]

    @classmethod
    def of(cls, accident: Accident, vessels: Iterable[InvolvedVessel]) -> "_Marks":
        names = frozenset(filter(None, (spoken_words(vessel.name) for vessel in vessels)))
        return cls(accident.year, accident.month, accident.day, names)

    def may_be(self, other: "_Marks") -> bool:
        if self.vessels & other.vessels:
            return True
        if self.year != other.year:
            return bool(self.day) and (self.month, self.day) == (other.month, other.day)
        if not (self.month and other.month and self.vessels and other.vessels):
            return True
        is_swapped = (self.month, self.day) == (other.day, other.month)
        return is_swapped or abs(self.month - other.month) <= 1


class Guard:
    """What has been erased, read once for a whole import."""

    def __init__(self) -> None:
        self._of_accident: dict[int, list[ErasedDetail]] = defaultdict(list)
        for erased in ErasedDetail.objects.all():
            self._of_accident[erased.accident_id].append(erased)
        accidents = Accident.objects.filter(pk__in=ErasedDetail.objects.values("accident"))
        self._marks = {
            accident.pk: _Marks.of(accident, accident.vessels.all())
            for accident in accidents.prefetch_related("vessels")
        }
        self._newest_then = {pk: _newest_at_erasure(pk) for pk in self._marks}

    def __bool__(self) -> bool:
        return bool(self._of_accident)

    @property
    def details(self) -> Details:
        """Every erased detail, for what an import keeps that belongs to no one accident."""
        return _as_details(it for erased in self._of_accident.values() for it in erased)

    def _erased_from(self, report: Report) -> list[ErasedDetail]:
        if not self:
            return []
        own, marks = report.accident.pk, _Marks.of(report.accident, report.vessels)
        earlier = (
            pk
            for pk, theirs in self._marks.items()
            if pk == own or ((not own or own > self._newest_then[pk]) and theirs.may_be(marks))
        )
        return [erased for pk in earlier for erased in self._of_accident[pk]]

    def apply(self, report: Report, *other_rows: models.Model) -> bool:
        """Take the erased details out of rows before they are stored. True if any was there."""
        erased = self._erased_from(report)
        if not erased:
            return False
        details = _as_details(erased)
        changed = [redact_row(row, details) for row in (*report.rows, *other_rows)]
        report.is_prepared = report.is_prepared and not any(changed)
        return any(changed)


def _newest_at_erasure(accident_pk: int) -> int:
    """The administrator saw the accidents up to this key, and chose among them."""
    erasures = Revision.objects.filter(accident=accident_pk, action=Action.ERASED).order_by("at")
    before = Revision.objects.filter(version=1, at__lte=erasures.values("at")[:1])
    return before.order_by("-accident_id").values_list("accident", flat=True).first() or 0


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
