"""The order of the sections, and what the cover says."""

from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis.blocks import Block, Document, Heading, PageBreak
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
    trees,
    years,
)
from reports.yearly.scope import Scope

SECTIONS = (
    years.section,
    patterns.types,
    patterns.seasons,
    patterns.routes,
    patterns.regions,
    patterns.vessels,
    patterns.conditions,
    casualties.tolls,
    casualties.most_serious,
    causes.section,
    trees.collision,
    trees.grounding,
    recommendations.section,
    baseline.section,
    completeness.section,
    method.section,
)


def yearly_document(selection: Selection, *, publisher: str = "") -> Document:
    """The report on a selection that has a first and a last year, in the active language."""
    scope = Scope(selection)
    sections = [write(scope) for write in SECTIONS]
    blocks: list[Block] = [
        Heading(_("Main findings")),
        *findings.blocks(scope, sections),
        PageBreak(),
    ]
    for section in sections:
        blocks += [Heading(section.title), *section.blocks]
    read_on = local_date(scope.provenance.read_at)
    return Document(
        _("Accidents and risk on Bangladesh's inland waterways"),
        blocks,
        subtitle=scope.period,
        publisher=publisher,
        details=_details(scope),
        mark=scope.mark,
        footer=fill(_("Noupath accident register, as read on %(date)s"), date=read_on),
        cover=True,
        contents=True,
    )


def _details(scope: Scope) -> list[tuple[str, str]]:
    sources = [
        fill(_("%(source)s (records: %(count)s)"), source=source, count=count)
        for source, count in scope.provenance.sources
    ]
    details = [
        (_("Period"), scope.dates),
        (_("Limited to"), scope.filters),
        (_("Sources"), "\n".join(sources)),
        (_("Register read"), scope.read_at),
    ]
    return [(label, value) for label, value in details if value]
