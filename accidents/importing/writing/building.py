"""From an entry to a checked report."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from accidents import rules, services
from accidents.choices import Status
from accidents.importing.problems import Problem
from accidents.importing.reading.entries import Entry, Register
from accidents.importing.reading.readers import Values
from accidents.models import Accident, Part, Source
from accidents.parts import ALL_PARTS, links_of
from accidents.places.deriving import Deriver
from accidents.report import Report
from accidents.services.bulk_revising import Draft, copy_row, prepare_draft
from accidents.services.inserting import new_row

#: Where a rule faults one of these, it is dropped with a warning and the row is kept.
DISPENSABLE = {
    "latitude": ("latitude", "longitude"),
    "longitude": ("latitude", "longitude"),
    "type_detail": ("type_detail",),
    "route_class": ("route_class",),
}


def build_report(entry: Entry, source: Source) -> Report:
    accident = new_row(Accident, **entry.accident, source=source, source_ref=entry.source_ref)
    accident.status = entry.origin.get("status", Status.ACCEPTED)
    lists: dict[type[Part], list[Part]] = {}
    for model in sorted(entry.parts, key=ALL_PARTS.index):
        lists[model] = [new_row(model, **_linked(model, v, lists)) for v in entry.parts[model]]
    return Report(accident, [part for listed in lists.values() for part in listed])


def _linked(model: type[Part], values: Values, lists: dict[type[Part], list[Part]]) -> Values:
    """Put the rows for their places. One that the record lacks is left for the rules to refuse."""
    for name, kind in links_of(model).items():
        if (place := values.get(name)) is not None:
            rows = lists.get(kind, [])
            values = values | {name: rows[place - 1] if 1 <= place <= len(rows) else kind()}
    return values


def derive_again(draft: Draft, deriver: Deriver) -> None:
    """Let the derived places of an amended report follow its words."""
    earlier = copy_row(draft.stored.accident)
    earlier.derived = draft.report.accident.derived  # a value that a row states is derived no more
    deriver.refresh(draft.report.accident, earlier)


def check_report(
    report: Report, entry: Entry, register: Register, draft: Draft | None = None
) -> bool:
    """Prepare a new report, or that of a draft, noting in the entry what the rules say of it."""
    try:
        if draft:
            prepare_draft(draft)
        else:
            services.prepare(report)
    except rules.InvalidReportError as error:
        problems = located(error.findings, entry, register)
        if not all(finding.field in DISPENSABLE for finding in error.findings):
            entry.errors += problems
            return False
        entry.warnings += problems
        for name in (name for finding in error.findings for name in DISPENSABLE[finding.field]):
            setattr(report.accident, name, Accident._meta.get_field(name).get_default())  # type: ignore[union-attr]
        return check_report(report, entry, register, draft)
    return True


def located(findings: Iterable[rules.Finding], entry: Entry, register: Register) -> list[Problem]:
    problems = []
    for finding in findings:
        message = finding.message
        if finding.field == "year" and not getattr(finding.row, "year", None):
            message = _("The accident has no date. Type at least its year.")
        problem = register.locate(entry, type(finding.row), finding.field, message)
        if not problem.column and message == finding.message:
            problem = entry.rows[0].problem(str(finding))
        problems.append(problem)
    return problems
