"""Writing thousands of accidents at a time, with the same rules and history as one."""

import re
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accidents.choices import Action, Status
from accidents.models import (
    Accident,
    Attachment,
    NumberSequence,
    Part,
    Revision,
)
from accidents.parts import part_models, take_up_keys
from accidents.report import Report
from accidents.services.inserting import copy_to_history, insert_rows, new_row
from accidents.services.preparing import prepare
from accidents.services.vessels import describe_hulls, link_known_vessels
from noupath.accounts.models import User

_AT_A_TIME = 2000
_REPORT_NUMBER = re.compile(r"([12][0-9]{3})-([0-9]{4,8})")


@transaction.atomic
def create_many(
    reports: Sequence[Report],
    *,
    by: User | None,
    reason: str = "",
    status: str | None = Status.ACCEPTED,
) -> None:
    """Store new records of another register, a few thousand at a time.

    With `status=None` each keeps the status that it has.
    """
    for report in reports:
        if not report.is_prepared:
            prepare(report)
        accident = report.accident
        accident.status, accident.version = status or accident.status, 1
        accident.created_by_id = by.pk if by else None
    accidents = [report.accident for report in reports]
    insert_rows(accidents)
    copy_to_history(Accident, [accident.id for accident in accidents], by=by)
    _reserve_numbers(accident.number for accident in accidents if accident.number)

    real = [report for report in reports if not report.accident.source.is_synthetic]
    hulls = link_known_vessels([vessel for report in real for vessel in report.vessels])
    parts: dict[type[Part], list[Part]] = {model: [] for model in part_models(accidents)}
    for report in reports:
        for part in report.parts:
            vars(part).update(accident_id=report.accident.id, version=1)
            parts[type(part)].append(part)
    for model, rows in parts.items():
        for row in rows:
            take_up_keys(row)
            if isinstance(row, Attachment):
                Attachment._meta.get_field("file").pre_save(row, add=True)  # stores a new file
        insert_rows(rows)
        copy_to_history(model, [row.pk for row in rows], by=by)
    describe_hulls(hulls)
    _add_revisions([(accident.id, 1) for accident in accidents], Action.IMPORTED, by, reason)


@transaction.atomic
def withdraw_many(accidents: QuerySet[Accident], *, by: User | None, reason: str) -> None:
    """Withdraw imported records, and free their numbers in the source for another import."""
    keys = list(accidents.select_for_update().order_by("pk").values_list("pk", "version"))
    for start in range(0, len(keys), _AT_A_TIME):
        versions = {pk: version + 1 for pk, version in keys[start : start + _AT_A_TIME]}
        Accident.objects.filter(pk__in=versions).update(
            status=Status.WITHDRAWN, source_ref="", version=F("version") + 1
        )
        copy_to_history(Accident, list(versions), by=by, kind="~")
        _add_revisions(versions.items(), Action.WITHDRAWN, by, reason)


def is_report_number(text: str) -> bool:
    return bool(_REPORT_NUMBER.fullmatch(text))


def _reserve_numbers(numbers: Iterable[str]) -> None:
    """Or a report filed later would be given a number that an imported one has."""
    counts = sorted((int(m[1]), int(m[2])) for n in numbers if (m := _REPORT_NUMBER.fullmatch(n)))
    for year, last in dict(counts).items():
        NumberSequence.objects.get_or_create(year=year)
        NumberSequence.objects.filter(year=year, last__lt=last).update(last=last)


def _add_revisions(
    versions: Iterable[tuple[int, int]], action: Action, by: User | None, reason: str
) -> None:
    shared = {"action": action.value, "by_id": by and by.pk, "at": timezone.now(), "reason": reason}
    insert_rows([new_row(Revision, accident_id=pk, version=n, **shared) for pk, n in versions])
