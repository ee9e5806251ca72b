"""An accident in a line, for the preview's questions and changes."""

from django.utils.translation import ngettext

from accidents import access, display
from accidents.importing.writing.outcome import Summary
from accidents.report import Report
from noupath.accounts import roles
from noupath.accounts.models import User


def in_a_line(report: Report) -> str:
    accident = report.accident
    words = [
        str(accident.date) if accident.year else "",
        *(vessel.name for vessel in report.vessels[:2]),
        accident.place or display.answer(accident, "district"),
        display.answer(accident, "type"),
    ]
    if (deaths := accident.deaths) is not None:
        toll = ngettext("%(count)d death", "%(count)d deaths", deaths)
        words.append(toll % {"count": deaths})
    return ", ".join(filter(None, words))


def summary_of(report: Report, reader: User | None) -> Summary:
    """Of a record that the reader may not open, only its reference."""
    accident = report.accident
    if reader and not (
        reader.has_perm(roles.REVIEW_REPORTS) or access.sees_personal_details(reader, accident)
    ):
        return Summary("", accident.pk, str(accident))
    return Summary(in_a_line(report), accident.pk, str(accident), accident.get_absolute_url())
