"""What is still open in one case."""

from django.utils.translation import gettext as _

from accidents import display
from accidents.casework.amounts import in_taka
from accidents.casework.choices import Decision, Purpose, Standing
from accidents.casework.models import Compensation, Inquiry, Proceeding, TollEntry
from accidents.casework.selectors import AWAITED
from accidents.choices import Outcome
from accidents.models import Recommendation
from accidents.report import Report


def still_open(report: Report) -> list[str]:
    """A line for each kind of unfinished business. It names no person."""
    accident, payments = report.accident, report.of(Compensation)
    compensated = {entry.person_id for entry in payments if entry.purpose == Purpose.DEATH}
    dead = [person for person in report.people if person.outcome == Outcome.DEAD]
    counts = {
        _("Figures in the toll log that are neither adopted nor set aside"): sum(
            entry.standing == Standing.REPORTED for entry in report.of(TollEntry)
        ),
        _("People still missing"): accident.missing and display.toll(accident, "missing"),
        _("Bodies not identified"): sum(not person.name for person in dead),
        _("Inquiries that have not reported"): sum(
            not inquiry.reported_on for inquiry in report.of(Inquiry)
        ),
        _("Cases and actions on certificates not yet decided"): sum(
            case.decision == Decision.PENDING for case in report.of(Proceeding)
        ),
        _("Deaths with no compensation recorded"): max(
            (accident.deaths or 0) - len(compensated), 0
        ),
        _("Compensation due and not paid (Tk)"): (unpaid := sum(e.unpaid_tk for e in payments))
        and in_taka(unpaid),
        _("Recommendations neither carried out nor declined"): sum(
            row.status in AWAITED for row in report.of(Recommendation)
        ),
    }
    lines = [f"{label}: {count}" for label, count in counts.items() if count]
    if accident.deaths and not report.of(Inquiry):
        lines.append(_("No inquiry is recorded."))
    return lines
