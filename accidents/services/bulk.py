from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from accidents.choices import Action, Status
from accidents.models import PART_MODELS, Part, Person, Revision
from accidents.report import Report
from accidents.services.inserting import copy_to_history, insert_rows
from accidents.services.preparing import prepare
from accidents.services.vessels import link_known_vessels
from noupath.accounts.models import User


@transaction.atomic
def create_many(
    reports: Sequence[Report], *, by: User | None, reason: str = "", status: str = Status.ACCEPTED
) -> None:
    """Store new records of another register, with the same rules and history as a filed report.

    Pass a few thousand at a time. An attachment's file must already be in the file store.
    """
    for report in reports:
        if not report.is_prepared:
            prepare(report)
        report.accident.status, report.accident.created_by = status, by
        report.accident.version = 1
    accidents = [report.accident for report in reports]
    insert_rows(accidents)
    copy_to_history(accidents, by=by)

    real = [report for report in reports if not report.accident.source.is_synthetic]
    link_known_vessels([vessel for report in real for vessel in report.vessels])
    parts: dict[type[Part], list[Part]] = {model: [] for model in PART_MODELS}
    for report in reports:
        for part in report.parts:
            part.accident_id, part.version = report.accident.pk, 1
            parts[type(part)].append(part)
    for rows in parts.values():
        for row in rows:
            if isinstance(row, Person):
                row.aboard = row.aboard  # takes up the key that its vessel has just been given
        insert_rows(rows)
        copy_to_history(rows, by=by)

    now = timezone.now()
    insert_rows(
        [
            Revision(
                accident_id=a.pk, version=1, action=Action.IMPORTED, by=by, at=now, reason=reason
            )
            for a in accidents
        ]
    )
