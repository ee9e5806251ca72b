"""Binding the sections into a director's part and its annexes, with the office's own words."""

import datetime
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from accidents.models import Source
from accidents.selection import Selection
from analysis.blocks import Block, Document, Heading, Note, PageBreak, Paragraph, format_number
from noupath.letterhead.models import letterhead
from noupath.snapshot import snapshot
from reports import descriptions
from reports.extent import Extent
from reports.office import passages
from reports.office.models import Passage
from reports.wording import fill, local_date
from reports.yearly import (
    action,
    baseline,
    causes,
    completeness,
    method,
    others,
    outline,
    patterns,
    recommendations,
    serious,
    summary,
    tables,
    tallies,
    trees,
    years,
)
from reports.yearly.scope import Scope, Section

#: What the accounts of accidents and the office's texts share, so that the part keeps to 12 pages.
LINES_OF_PROSE = 120


@dataclass(frozen=True)
class Imprint:
    """Who publishes the report and, for an edition, which one it is and what it revises."""

    #: In place of the name on the letterhead.
    publisher: str = ""
    edition: int | None = None
    reason: str = ""
    earlier_tallies: Sequence[tallies.Tally] | None = None
    extent: str = Extent.STANDARD
    #: The time of reading to print, so that a draft can be written again word for word.
    read_at: datetime.datetime | None = None


@dataclass(frozen=True)
class YearlyReport:
    document: Document
    findings: list[str]
    tallies: list[tallies.Tally]
    recommendations: list[recommendations.Pending]


def write_report(selection: Selection, imprint: Imprint | None = None) -> YearlyReport:
    """The report on a selection that has a first and a last year, in the active language."""
    imprint = imprint or Imprint()
    with snapshot():
        scope = Scope(selection, imprint.extent, imprint.read_at)
        texts = office_texts(selection)
        pending, accounts = recommendations.listed(scope), serious.accounts_of(scope.accidents)
        written = _sections(scope, texts, accounts, pending)
        kept = {key: section for key, section in written.items() if not texts[key].is_left_out}
        first = {"summary": summary.section(scope, kept), **kept}
        annexes = {} if imprint.extent == Extent.SHORT else _annexes(scope, texts, kept)
        blocks = [*_first_part(first, texts), *_second_part(annexes, texts)]
        more_tables = tables.unprinted(scope, blocks)
        if accounts and "serious" in kept:
            title = _("Accidents with the most dead and missing")
            more_tables.append(descriptions.table(title, [a.accident for a in accounts]))
        borrowed = [source for annex in annexes.values() for source in annex.borrowed]
        document = _document(scope, imprint, blocks, [*scope.doubtful_sources, *borrowed])
    figures = [tallies.of_counts("total", _("Total"), scope.period, scope.total)]
    figures += [tally for by in scope.by.values() for tally in tallies.of_breakdown(by)]
    figures += [tally for section in (written | annexes).values() for tally in section.tallies]
    report = YearlyReport(
        replace(document, more_tables=more_tables),
        list(first["summary"].findings),
        figures,
        pending.entries if "actions" in kept else [],
    )
    return as_edition(report, imprint)


def as_edition(report: YearlyReport, imprint: Imprint) -> YearlyReport:
    """The same report with its edition's number and, for a revision, what moved and why."""
    document = report.document
    if imprint.edition:
        details = [(_("Edition"), format_number(imprint.edition)), *document.details]
        document = replace(document, details=details)
    if imprint.earlier_tallies is not None:
        changes: list[Block] = [
            Heading(_("Changes since the last edition"), number=""),
            Paragraph(fill(_("Reason for this revision: %(reason)s"), reason=imprint.reason)),
            tallies.what_moved(imprint.earlier_tallies, report.tallies),
        ]
        document = replace(document, blocks=[*document.blocks, *changes])
    return replace(report, document=document)


def office_texts(selection: Selection) -> dict[str, Passage]:
    """By the keys of `outline.TITLES`."""
    keys = {section: passages.section_key(selection, section) for section in outline.TITLES}
    found = passages.latest(keys.values())
    return {section: found[key] for section, key in keys.items()}


def warning_mark(doubtful: Sequence[Source]) -> str:
    """The warning for every page."""
    if any(source.is_synthetic for source in doubtful):
        return _("Contains synthetic records: these are not real accident figures")
    return _("Contains unverified records") if doubtful else ""


def _sections(
    scope: Scope,
    texts: Mapping[str, Passage],
    accounts: list[serious.Account],
    pending: recommendations.Listed,
) -> dict[str, Section]:
    by_pattern = {
        "types": patterns.types,
        "seasons": patterns.seasons,
        "routes": patterns.routes,
        "regions": patterns.regions,
    }
    own = (str(texts[key]) for key in outline.OPENING | outline.SECTIONS)
    return {
        "serious": serious.section(scope, accounts, LINES_OF_PROSE - serious.lines_of(own)),
        "years": years.section(scope),
        "others": others.section(scope),
        **{key: Section() if scope.has_few else write(scope) for key, write in by_pattern.items()},
        "causes": causes.section(scope),
        "action-taken": action.section(scope),
        "actions": recommendations.section(pending),
    }


def _annexes(
    scope: Scope, texts: Mapping[str, Passage], sections: Mapping[str, Section]
) -> dict[str, Section]:
    # The further accounts of accidents have a heading of their own, so they come last.
    ordered = [sections[key] for key in sorted(sections, key=lambda key: key == "serious")]
    writers: dict[str, Callable[[], Section]] = {
        "trees": lambda: trees.section(scope),
        "tables": lambda: tables.annex(scope, ordered),
        "baseline": lambda: baseline.section(scope),
        "completeness": lambda: completeness.section(scope),
        "method": lambda: method.section(scope, ordered),
    }
    return {key: write() for key, write in writers.items() if not texts[key].is_left_out}


def _first_part(sections: Mapping[str, Section], texts: Mapping[str, Passage]) -> Iterator[Block]:
    if (foreword := str(texts["foreword"])) and not texts["foreword"].is_left_out:
        yield Heading(str(outline.TITLES["foreword"]), number="")
        yield Paragraph(foreword)
        yield PageBreak(soft=True)
    empty = []
    for key, section in sections.items():
        title = str(outline.TITLES[key])
        if blocks := _with_comment(section, texts[key]):
            yield from [Heading(title), *blocks]
        else:
            empty.append(title)
        if key == "summary":
            yield PageBreak(soft=True)
    if empty:
        sentence = _("There is nothing more to report under these headings: %(titles)s.")
        yield Note(fill(sentence, titles="; ".join(empty)))


def _second_part(annexes: Mapping[str, Section], texts: Mapping[str, Passage]) -> Iterator[Block]:
    letters = pgettext("letters of the annexes", "A B C D E F G H").split()
    filled = {key: _with_comment(annex, texts[key]) for key, annex in annexes.items()}
    for letter, key in zip(letters, filter(filled.get, filled), strict=False):
        if letter == letters[0]:
            yield PageBreak()
        yield Heading(fill(_("Annex: %(title)s"), title=outline.TITLES[key]), number=letter)
        yield from filled[key]


def _with_comment(section: Section, passage: Passage) -> list[Block]:
    """The comment has a heading, so that nobody takes it for a finding from the figures."""
    if not (comment := str(passage)):
        return list(section.blocks)
    return [*section.blocks, Heading(_("The office's comment"), 3), Paragraph(comment)]


def _document(
    scope: Scope, imprint: Imprint, blocks: list[Block], doubtful: Sequence[Source]
) -> Document:
    office, read_on = letterhead(), local_date(scope.provenance.read_at)
    counted = [str(source) for source, records in scope.provenance.sources if records]
    details = [
        (_("Period"), scope.dates),
        (_("Register read"), scope.read_at),
        (_("Limited to"), scope.filters),
        (_("Sources"), "; ".join(counted)),
    ]
    return Document(
        _("Accidents and risk on Bangladesh's inland waterways"),
        blocks,
        subtitle=scope.period,
        publisher=imprint.publisher or str(office),
        details=[(label, value) for label, value in details if value],
        mark=warning_mark(doubtful),
        footer=fill(_("Noupath accident register, as read on %(date)s"), date=read_on),
        cover=True,
        contents=True,
        signatures=[_("Approved by (name and post)"), _("Signature"), _("Date")],
        emblem=bytes(office.emblem),
    )
