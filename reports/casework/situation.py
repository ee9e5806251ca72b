"""The situation report: one page with no names, worded in both languages when it is issued."""

import json
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone, translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from accidents import display
from accidents.casework import tolls
from accidents.casework.choices import Standing
from accidents.casework.models import TOLLS, Inquiry, SituationReport, TollEntry
from accidents.casework.services import update_case
from accidents.choices import Outcome, Status
from accidents.models import Accident
from accidents.report import Report
from analysis.blocks import (
    Block,
    Bullets,
    Column,
    Document,
    Figure,
    KeyFigures,
    Table,
    local_digits,
)
from noupath.accounts.models import User
from noupath.letterhead.models import letterhead
from reports.wording import fill, local_date, local_moment

#: Only texts, and lists of them, so that an export carries it and an erasure can reach it.
Wording = dict[str, Any]

#: These keep it to one page.
MOST_SOURCES, LONGEST_LINE, LONGEST_NAME = 7, 130, 40


def issue(report: Report, *, by: User | None, version: int) -> SituationReport:
    now = timezone.localtime().replace(microsecond=0)
    number = max((each.number for each in report.of(SituationReport)), default=0) + 1
    wording = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            wording[language] = {
                "title": fill(_("Situation report %(number)s"), number=number),
                "issued": fill(_("Issued on %(moment)s"), moment=local_moment(now)),
                "facts": facts_of(report),
            }
    issued = SituationReport(
        number=number,
        issued_on=now.date(),
        issued_at=now.time(),
        wording=json.dumps(wording, ensure_ascii=False),
    )
    update_case(report.accident, by=by, version=version, save=[issued])
    return issued


def is_current(issued: SituationReport, report: Report) -> bool:
    """Whether a new one would say the same."""
    with translation.override("en"):
        return bool(_wording(issued).get("facts") == facts_of(report))


def document_of(issued: SituationReport) -> Document:
    """In the active language. It reads nothing but what was stored."""
    wording = _wording(issued)
    try:
        facts = wording["facts"]
        return Document(
            wording["title"],
            blocks_of(facts),
            subtitle=facts["subject"],
            publisher=facts["publisher"],
            details=[(label, value) for label, value in facts["details"]],
            mark=facts["mark"],
            footer=wording["issued"],
        )
    except (KeyError, TypeError, ValueError):
        raise _damaged() from None


def blocks_of(facts: Wording) -> list[Block]:
    blocks: list[Block] = [KeyFigures([Figure(label, text) for label, text in facts["totals"]])]
    blocks.append(Bullets(facts["remarks"]))
    if facts["sources"]:
        columns = [Column(heading) for heading in facts["headings"]]
        blocks.append(Table(facts["sources_title"], columns, facts["sources"]))
    return blocks


def facts_of(report: Report) -> Wording:
    accident, latest = report.accident, tolls.latest_of_each(report)
    labels = _labels()
    kinds = [display.answer(accident, "type") or accident.type_as_recorded]
    kinds += [display.answer(accident, "followed_by")] if accident.followed_by else []
    time = local_digits(f"{accident.time:%H:%M}") if accident.time else ""
    details = {
        _("Report number"): [accident.reference],
        _("Date"): [local_digits(str(accident.date)), time],
        _("Type"): kinds,
        _("Place"): [accident.place, accident.river, display.answer(accident, "district")],
        _("Vessels"): [vessel.name for vessel in report.vessels],
        _("On board"): [local_digits(display.answer(accident, "persons_on_board"))],
    }
    lines = {label: ", ".join(filter(None, words)) for label, words in details.items()}
    return {
        "publisher": str(letterhead()),
        "subject": _("Inland waterway accident"),
        "mark": synthetic_mark(accident),
        "details": [[label, _cut(line, LONGEST_LINE)] for label, line in lines.items() if line],
        "totals": [[label, _figure(accident, n)] for n, label in labels.items()],
        "remarks": _remarks(report, latest),
        "sources_title": _("What each source said last"),
        "headings": [_("Given by"), _("Time"), *labels.values(), _("Rescued")],
        "sources": [
            [_source(entry), _moment(entry), *(_figure(entry, n) for n in (*TOLLS, "rescued"))]
            for entry in latest[:MOST_SOURCES]
        ],
    }


def synthetic_mark(accident: Accident) -> str:
    is_synthetic = accident.source.is_synthetic
    return _("This is a synthetic record. The accident did not happen.") if is_synthetic else ""


def _labels() -> dict[str, str]:
    return dict(zip(TOLLS, [_("Dead"), _("Missing"), _("Injured")], strict=True))


def _remarks(report: Report, latest: list[TollEntry]) -> list[str]:
    remarks = [_("These are the official figures. They may still change.")]
    for entry in report.of(TollEntry):
        if entry.standing == Standing.OFFICIAL and entry.stated:
            source = _source(entry)
            if any(getattr(report.accident, n) for n in TOLLS if n not in entry.stated):
                source += f" ({', '.join(_labels()[name] for name in entry.stated)})"
            sentence = _("Source of the official figures: %(source)s, %(moment)s.")
            remarks.append(fill(sentence, source=source, moment=_moment(entry)))
    if report.accident.status != Status.ACCEPTED:
        remarks.append(_("A reviewer has not accepted the report of this accident."))
    if dead := [person for person in report.people if person.outcome == Outcome.DEAD]:
        sentence = _("Dead on the list of people: %(listed)s. Of these, identified: %(named)s.")
        remarks.append(fill(sentence, listed=len(dead), named=sum(bool(p.name) for p in dead)))
    if bodies := dict.fromkeys(str(inquiry.authority) for inquiry in report.of(Inquiry)):
        appointed = _cut(", ".join(bodies), LONGEST_LINE)
        remarks.append(fill(_("Inquiries appointed by: %(bodies)s."), bodies=appointed))
    if latest[MOST_SOURCES:]:
        sentence = _("Only the %(count)s latest sources are listed.")
        remarks.append(fill(sentence, count=MOST_SOURCES))
    return remarks


def _source(entry: TollEntry) -> str:
    """Never the informant, who may be a person."""
    return _cut(str(entry.authority), LONGEST_NAME) if entry.authority else _("Another source")


def _moment(entry: TollEntry) -> str:
    time = local_digits(f" {entry.given_at:%H:%M}") if entry.given_at else ""
    return local_date(entry.given_on) + time


def _figure(row: Accident | TollEntry, name: str) -> str:
    unknown = _("Not known") if isinstance(row, Accident) else "–"
    return local_digits(display.answer(row, name)) or unknown


def _cut(text: str, length: int) -> str:
    return Truncator(" ".join(text.split())).chars(length)


def _wording(issued: SituationReport) -> Wording:
    try:
        return dict(json.loads(issued.wording)[translation.get_language()])
    except (KeyError, TypeError, ValueError):
        raise _damaged() from None


def _damaged() -> ValidationError:
    return ValidationError(_("This situation report is damaged. It came so from an imported file."))
