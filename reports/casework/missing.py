"""The list of the missing, to pin up or to hand to those who search."""

from django.utils import timezone
from django.utils.translation import gettext as _

from accidents import display
from accidents.choices import Outcome
from accidents.report import Report
from analysis.blocks import Block, Column, Document, Paragraph, Table, local_digits
from noupath.letterhead.models import letterhead
from reports.casework.situation import synthetic_mark
from reports.wording import fill, local_moment


def list_of_missing(report: Report, *, with_kin: bool) -> Document:
    """Next of kin are only for the office's copy: on a wall, their numbers would invite fraud."""
    accident, office = report.accident, letterhead()
    missing = [person for person in report.people if person.outcome == Outcome.MISSING]
    missing.sort(key=lambda person: (not person.name, person.name.casefold()))
    sentence = _("Missing on this list: %(listed)s. Official total of the missing: %(total)s.")
    total = local_digits(display.answer(accident, "missing")) or _("Not known")
    blocks: list[Block] = [Paragraph(fill(sentence, listed=len(missing), total=total))]
    columns = [Column(_("Name")), Column(_("Age"), "d"), Column(_("Gender")), Column(_("Address"))]
    columns += [Column(_("Next of kin"))] if with_kin else []
    rows = [
        [
            *(str(person), person.age, person.get_gender_display(), person.address),
            ", ".join(filter(None, [person.kin_name, person.kin_relation, person.kin_telephone])),
        ][: len(columns)]
        for person in missing
    ]
    if rows:
        blocks.append(Table(_("The missing"), columns, rows))
    details = [
        (_("Report number"), accident.reference),
        (_("Date"), local_digits(str(accident.date))),
        (_("Place"), accident.place),
        (_("Vessels"), ", ".join(vessel.name for vessel in report.vessels if vessel.name)),
    ]
    return Document(
        _("List of the missing"),
        blocks,
        publisher=str(office),
        details=[(label, value) for label, value in details if value],
        mark=synthetic_mark(accident) or (_("For the office only") if with_kin else ""),
        footer=fill(_("As it stood on %(moment)s"), moment=local_moment(timezone.localtime())),
        emblem=bytes(office.emblem),
    )
