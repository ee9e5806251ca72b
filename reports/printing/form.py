"""The whole form, blank or filled, as a PDF."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from accidents import sections
from accidents.choices import Status
from accidents.models import Accident, Attachment, InvolvedVessel, Person
from accidents.report import Report
from analysis.blocks import Document, colours, format_number
from reports.pdf import furniture, prose
from reports.pdf.pages import Strip, paginate
from reports.pdf.paint import paint
from reports.printing import items
from reports.printing.answers import Answers
from reports.printing.boxes import Answer, Box, banner, row
from reports.wording import local_date


def render_form(report: Report | None, *, personal: bool) -> bytes:
    """In the active language. Without a report, the blank form."""
    document = _document(report.accident if report else None)
    pages = paginate([*_head(document), *_sections(report, personal)])
    for number, page in enumerate(pages, start=1):
        page.shapes += furniture.margins(document, page, number, len(pages))
    return paint(document, pages)


def _document(accident: Accident | None) -> Document:
    title, layout = _("Report of marine accident"), _("Form after Quraishi (2019), Appendix B")
    if accident is None:
        return Document(title, [], footer=layout)
    printed = _("Version %(version)s, printed on %(date)s") % {
        "version": format_number(accident.version),
        "date": local_date(timezone.localdate()),
    }
    details = [(_("Status"), accident.get_status_display()), (_("Source"), str(accident.source))]
    details += [(_("Office"), str(accident.office))] if accident.office else []
    return Document(
        title,
        [],
        subtitle=accident.reference,
        details=details,
        mark=_mark(accident),
        footer=f"{printed} · {layout}",
    )


def _mark(accident: Accident) -> str:
    """What nobody who picks up a single sheet should miss."""
    if accident.source.is_synthetic:
        return _("This is a synthetic record. The accident did not happen.")
    if accident.merged_into_id:
        return _("This report was merged into another.")
    if accident.status != Status.ACCEPTED:
        return _("%(status)s: not an accepted report") % {"status": accident.get_status_display()}
    return "" if accident.source.is_verified else _("Unverified")


def _head(document: Document) -> Iterator[Strip]:
    yield from prose.lines(document.title, size=21, colour=colours.PRIMARY, bold=True)
    facts = " · ".join(f"{label}: {value}" for label, value in document.details)
    advice = _(
        "For the inland waterways of Bangladesh. Leave blank what is not known, and write 0 where "
        "there were none. Write dates day first, and a position to a tenth of a minute. Add a copy "
        "of section I and item 26 for each further vessel, and of section III for each further "
        "person who died, is missing or was injured."
    )
    yield from prose.lines(facts or advice, size=10.5, colour=colours.MUTED, space_before=0)


def _sections(report: Report | None, personal: bool) -> Iterator[Strip]:
    accident = Answers(Accident, report.accident if report else None, personal)
    vessels = [Answers(InvolvedVessel, v, personal) for v in (report.vessels if report else [])]
    vessels = vessels or [Answers(InvolvedVessel, None, personal)]
    for number, vessel in enumerate(vessels, start=1):
        yield _banner(_("Section I. General information"), number, len(vessels))
        yield from items.vessel(vessel)

    yield banner(_("Section II. Accident information"))
    yield from items.event(accident)
    for vessel in vessels:
        yield from items.navigation(vessel)
    yield from items.conditions(accident)
    yield from items.causes(report.causes if report else [], accident)
    yield from items.losses(accident)
    yield from _people(report, personal)
    yield banner(_("Section IV. Description of the accident"))
    yield from items.description(accident, _attachments(report, personal))
    yield banner(_("Section V. Person making this report"))
    yield from items.reporter(accident)
    if report:
        yield from _annexes(report, personal)


def _people(report: Report | None, personal: bool) -> Iterator[Strip]:
    title = _("Section III. People who died, are missing or were injured")
    if report and not (personal and report.people):
        words = _("Nothing recorded.") if personal else _("Withheld")
        yield from [banner(title), *row(Box("", [Answer(words, is_withheld=True)]))]
        return
    people: list[Person | None] = [*report.people] if report else [None]
    for number, person in enumerate(people, start=1):
        yield _banner(title, number, len(people))
        yield from items.person(Answers(Person, person, personal))


def _attachments(report: Report | None, personal: bool) -> Answer:
    if report is None:
        return Answer("", room=14)
    if not personal:
        return Answer(_("Withheld"), is_withheld=True)
    files = [(a.get_kind_display(), a.filename, a.caption) for a in report.of(Attachment)]
    return Answer("\n".join(" · ".join(filter(None, file)) for file in files))


def _annexes(report: Report, personal: bool) -> Iterator[Strip]:
    """What an investigation added, for which the paper form has no place."""
    for section in (sections.STATEMENTS, sections.RECOMMENDATIONS):
        rows = section.rows(report) if personal or not section.model.IS_PERSONAL else []
        for number, entry in enumerate(rows, start=1):
            it = Answers(section.model, entry, personal)
            yield _banner(str(section.title), number, len(rows))
            yield from row(*(it.box(n) for n in section.fields if n != "text"), keep_with_next=True)
            yield from row(it.box("text"))


def _banner(title: str, number: int, count: int) -> Strip:
    if count > 1:
        title = _("%(title)s (%(number)s of %(count)s)") % {
            "title": title,
            "number": format_number(number),
            "count": format_number(count),
        }
    return banner(title)
