"""What a kept record takes from the case file of its duplicate."""

from collections import defaultdict
from collections.abc import Hashable

from django.core.files.base import ContentFile

from accidents.casework import models as case
from accidents.casework.choices import Standing
from accidents.duplicates.changes import Change, copy_part, differ, fill
from accidents.models import (
    Attachment,
    Part,
    Person,
    Recommendation,
)
from accidents.parts import identity, linked, links_of
from accidents.privacy.details import ERASED
from accidents.report import Report


def take_case_file(
    change: Change, duplicate: Report, people: dict[int, Part], *, personal: bool
) -> None:
    """An entry that both records have is kept once. A situation report stays with its record."""
    same: dict[tuple[type[Part], int], Part] = {(Person, pk): row for pk, row in people.items()}
    advice = {identity(row): row for row in change.report.of(Recommendation)}
    for row in duplicate.of(Recommendation):
        same[Recommendation, row.pk] = advice.get(identity(row), row)
    for model in case.CASE_PARTS:
        if model in (case.SituationReport, case.Closure):
            continue
        ours: dict[Hashable, list[Part]] = defaultdict(list)
        for part in change.report.of(model):
            ours[identity(part)].append(part)
        for other in duplicate.of(model):
            copy = copy_part(other)
            for name, kind in links_of(model).items():
                if kind is not Attachment and (theirs := linked(other, name)):
                    if (kind, theirs.pk) not in same:
                        same[kind, theirs.pk] = _stand_in(theirs, personal=personal)
                    setattr(copy, name, same[kind, theirs.pk])
            alike = ours[identity(copy)]
            if kept := next((part for part in alike if not _is_another_payment(part, copy)), None):
                alike.remove(kept)
                fill(change, kept, other, personal=personal)
            else:
                kept = _as_taken(copy, personal=personal)
                if isinstance(kept, case.Compensation):
                    _list_victim(change, kept.person)
                change.add(kept)
            same[model, other.pk] = kept
            if personal and isinstance(other, case.Inquiry) and not linked(kept, "document"):
                _take_document(change, kept, other.document)


def _stand_in(row: Part, *, personal: bool) -> Part:
    """A victim whom the totals have no room for still has to keep their compensation."""
    copy = copy_part(row, personal=personal)
    if isinstance(copy, Person):
        copy.outcome, copy.date_of_death = "", None
    return copy


def _list_victim(change: Change, person: Person) -> None:
    if not person.pk and not any(part is person for part in change.save):
        change.add(person)


def _is_another_payment(one: Part, other: Part) -> bool:
    """Two payments stay two, so that the case file warns of them."""
    if not (isinstance(one, case.Compensation) and isinstance(other, case.Compensation)):
        return False
    is_for_another = one.person is not other.person and (
        bool(other.person.name) or differ(one.person, other.person, "body_number")
    )
    return is_for_another or any(differ(one, other, n) for n in ("paid_tk", "paid_on", "receipt"))


def _as_taken(copy: Part, *, personal: bool) -> Part:
    if isinstance(copy, case.TollEntry) and copy.standing == Standing.OFFICIAL:
        copy.standing = Standing.SUPERSEDED  # the kept record's totals stand
    for name in () if personal else copy.PERSONAL_FIELDS:
        setattr(copy, name, ERASED if name == "text" else "")
    return copy


def _take_document(change: Change, inquiry: Part, document: Attachment | None) -> None:
    """It gets a file of its own, so that erasing either leaves no dead link in the other."""
    if document is None or not document.file.storage.exists(str(document.file)):
        return
    copy = copy_part(document)
    for name in ("filename", "content_type", "size_bytes", "sha256"):
        setattr(copy, name, getattr(document, name))
    with document.file.open("rb") as file:
        copy.file = ContentFile(file.read(), name=document.filename)
    if change.add(copy):
        change.set(inquiry, {"document": copy})
