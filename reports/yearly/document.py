"""The order of the sections, and what the cover says."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accidents.models import Source
from accidents.selection import Selection
from analysis.blocks import Block, Document, Heading, PageBreak, Paragraph, format_number
from noupath.snapshot import snapshot
from reports.wording import fill, local_date
from reports.yearly import (
    baseline,
    casualties,
    causes,
    completeness,
    findings,
    method,
    patterns,
    recommendations,
    tallies,
    trees,
    years,
)
from reports.yearly.scope import Scope, Section


@dataclass(frozen=True)
class Imprint:
    """Who publishes the report and, for an edition, which one it is and what it revises."""

    publisher: str = ""
    edition: int | None = None
    reason: str = ""
    earlier_tallies: Sequence[tallies.Tally] | None = None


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
        scope = Scope(selection)
        pending = recommendations.listed(scope)
        themes = _themes(scope, pending)
        sections = [section for theme in themes.values() for section in theme]
        sections += [baseline.section(scope), completeness.section(scope)]
        sections.append(method.section(scope, sections))
        doubtful = [*scope.doubtful_sources, *(s for part in sections for s in part.borrowed)]
        opening = list(findings.blocks(scope, themes))
    figures = [tallies.of_counts("total", _("Total"), scope.period, scope.total)]
    figures += [tally for by in scope.by.values() for tally in tallies.of_breakdown(by)]
    figures += [tally for section in sections for tally in section.tallies]
    if imprint.earlier_tallies is not None:
        moved = tallies.what_moved(imprint.earlier_tallies, figures)
        reason = fill(_("Reason for this revision: %(reason)s"), reason=imprint.reason)
        sections.append(Section(_("Changes since the last edition"), [Paragraph(reason), *moved]))
    blocks: list[Block] = [Heading(_("Main findings")), *opening, PageBreak(soft=True)]
    for section in sections:
        blocks += [Heading(section.title), *section.blocks]
    read_on = local_date(scope.provenance.read_at)
    document = Document(
        _("Accidents and risk on Bangladesh's inland waterways"),
        blocks,
        subtitle=scope.period,
        publisher=imprint.publisher,
        details=_details(scope, imprint),
        mark=_mark(doubtful),
        footer=fill(_("Noupath accident register, as read on %(date)s"), date=read_on),
        cover=True,
        contents=True,
        signatures=[_("Approved by (name and post)"), _("Signature"), _("Date")],
    )
    sentences = [finding for section in sections for finding in section.findings]
    return YearlyReport(document, [findings.opening(scope), *sentences], figures, pending.entries)


def _themes(scope: Scope, pending: recommendations.Listed) -> dict[str, list[Section]]:
    """The sections about the period, under the headings that the main findings give them."""
    return {
        _("How many"): [years.section(scope)],
        _("What, when and where"): [
            patterns.types(scope),
            patterns.seasons(scope),
            patterns.routes(scope),
            patterns.regions(scope),
            patterns.vessels(scope),
            patterns.conditions(scope),
            casualties.tolls(scope),
            casualties.most_serious(scope),
        ],
        _("Why, and what is to be done"): [
            causes.section(scope),
            trees.collision(scope),
            trees.grounding(scope),
            recommendations.section(pending),
        ],
    }


def _mark(doubtful: Sequence[Source]) -> str:
    """The warning for every page."""
    if any(source.is_synthetic for source in doubtful):
        return _("Contains synthetic records: these are not real accident figures")
    return _("Contains unverified records") if doubtful else ""


def _details(scope: Scope, imprint: Imprint) -> list[tuple[str, str]]:
    details = [
        (_("Edition"), format_number(imprint.edition) if imprint.edition else ""),
        (_("Period"), scope.dates),
        (_("Register read"), scope.read_at),
        (_("Limited to"), scope.filters),
        (_("Sources"), "; ".join(str(source) for source, _count in scope.provenance.sources)),
    ]
    return [(label, value) for label, value in details if value]
