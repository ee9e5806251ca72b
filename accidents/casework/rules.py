"""What a case file must satisfy, and what is merely unlikely. `accidents.rules` asks both."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain

from django.core.exceptions import NON_FIELD_ERRORS
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.casework.choices import Purpose, Standing
from accidents.casework.models import (
    CasePart,
    Closure,
    Compensation,
    Extension,
    SituationReport,
    TollEntry,
)
from accidents.casework.names import sound_of
from accidents.choices import Outcome, PaperState, Status
from accidents.models import Person, Versioned
from accidents.parts import linked, links_of
from accidents.report import Report
from accidents.text import search_key

#: The row, its field and a sentence.
Fault = tuple[Versioned, str, str]


def errors(report: Report) -> Iterator[Fault]:
    accident = report.accident
    for vessel in report.vessels:
        last_day = vessel.survey_expires_on
        if last_day and vessel.survey == PaperState.VALID and last_day < accident.date.earliest:
            yield vessel, "survey", _("The survey had run out before the accident.")
    if not (parts := report.case_file):
        return
    yield from list(_link_errors(report, parts)) or chain(
        _date_errors(report, parts), _errors_of_lists(report)
    )


def _date_errors(report: Report, parts: list[CasePart]) -> Iterator[Fault]:
    today = timezone.localdate()
    for part in parts:
        for name in part.PAST_DATES:
            if (getattr(part, name) or today) > today:
                yield part, name, _("This date cannot be in the future.")
    for extension in report.of(Extension):
        if extension.until < extension.inquiry.appointed_on:
            yield extension, "until", _("This is before the appointment.")


def _errors_of_lists(report: Report) -> Iterator[Fault]:
    official = [entry for entry in report.of(TollEntry) if entry.standing == Standing.OFFICIAL]
    for entry in official[1:]:
        yield entry, "standing", _("Only one figure can be official.")
    issued = report.of(SituationReport)
    if len({each.number for each in issued}) < len(issued):
        yield issued[-1], "number", _("Two situation reports have this number.")
    for index, closure in enumerate(report.of(Closure)):
        if index:
            yield closure, NON_FIELD_ERRORS, _("This case is closed already.")
        elif not closure.pk and report.accident.status not in (Status.ACCEPTED, Status.WITHDRAWN):
            yield closure, NON_FIELD_ERRORS, _("A case can be closed once its report is accepted.")


def warnings(report: Report) -> Iterator[Fault]:
    earliest = report.accident.date.earliest
    for part in report.case_file:
        for name in part.PAST_DATES:
            if (getattr(part, name) or earliest) < earliest:
                yield part, name, _("This is before the accident.")
    yield from payment_warnings(report.of(Compensation))
    numbered: dict[str, Person] = {}
    for person in report.people:
        number = person.body_number and search_key(person.body_number)
        if number and numbered.setdefault(number, person) is not person:
            yield person, "body_number", _("Two people on the list have this number.")


def payment_warnings(entries: list[Compensation]) -> Iterator[Fault]:
    """Several bodies may each pay for one victim. One body should pay once for one thing."""
    earlier: dict[Hashable, list[Compensation]] = defaultdict(list)
    for entry in entries:
        person = entry.person
        alike = earlier[sound_of(person.name) or id(person), entry.authority_id, entry.purpose]
        if any(other.person is person for other in alike):
            yield (
                entry,
                "person",
                _("This may be a double payment: this body is listed twice for this victim."),
            )
        elif alike:
            message = _("This may be a double payment: this body is also listed for %(name)s.")
            yield entry, "person", message % {"name": alike[0].person}
        alike.append(entry)
        if entry.due_tk is not None and (entry.paid_tk or 0) > entry.due_tk:
            yield entry, "paid_tk", _("This may be a double payment: more was paid than was due.")
        is_alive = person.outcome in (Outcome.INJURED, Outcome.UNHURT)
        if is_alive and entry.purpose in (Purpose.DEATH, Purpose.BURIAL):
            yield entry, "purpose", _("The list of people says that this person is alive.")


def _link_errors(report: Report, parts: list[CasePart]) -> Iterator[Fault]:
    present = {id(part) for part in report.parts}
    stored = {(type(part), part.pk) for part in report.parts if part.pk}

    def is_present(row: Versioned) -> bool:
        return id(row) in present or (type(row), row.pk) in stored

    for part in parts:
        for field in part._meta.fields:
            if not field.is_relation or field.name == "accident":
                continue
            row = linked(part, field.name)
            if row is None:
                if not field.null:
                    yield part, field.name, _("This is required.")
            elif field.name in links_of(type(part)) and not is_present(row):
                message = _("The case file refers to “%(entry)s”, so the report has to keep it.")
                yield part, field.name, message % {"entry": row}
