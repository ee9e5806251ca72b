"""The page of main findings, written from the figures."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.blocks import Block, Bullets, Figure, Heading, KeyFigures, Note, Paragraph
from reports.wording import fill, listing
from reports.yearly.scope import Scope, Section


def blocks(scope: Scope, themes: Mapping[str, Sequence[Section]]) -> Iterator[Block]:
    total = scope.total
    if total.accidents:
        yield KeyFigures(
            [
                Figure(_("Accidents"), total.accidents, note=scope.period),
                Figure(_("Deaths"), total.deaths, note=_unknown_in(total.deaths_unknown)),
                Figure(_("Missing"), total.missing, note=_unknown_in(total.missing_unknown)),
                Figure(_("Injured"), total.injured, note=_unknown_in(total.injured_unknown)),
            ]
        )
    yield Paragraph(opening(scope))
    if cautions := list(_cautions(scope)):
        yield Note(" ".join(cautions), warning=True)
    for theme, sections in themes.items():
        if sentences := [finding for section in sections for finding in section.findings]:
            yield Heading(theme, 3)
            yield Bullets(sentences)


def _unknown_in(count: int) -> str:
    note = ngettext("Not known in %(count)s accident", "Not known in %(count)s accidents", count)
    return fill(note, count=count) if count else ""


def opening(scope: Scope) -> str:
    count = scope.total.accidents
    if count:
        sentence = ngettext(
            "The register holds %(count)s accident from %(dates)s.",
            "The register holds %(count)s accidents from %(dates)s.",
            count,
        )
    else:
        sentence = _(
            "No accidents are recorded from %(dates)s in the chosen sources. That does not show "
            "that none happened."
        )
    text = fill(sentence, count=count, dates=scope.dates)
    if filters := scope.filters:
        text += " " + fill(
            _("This report covers only these accidents. %(filters)s."), filters=filters
        )
    return text


def _cautions(scope: Scope) -> Iterator[str]:
    counted = [source for source, records in scope.provenance.sources if records]
    if scope.provenance.is_synthetic:
        yield _("Synthetic records are counted here. They describe accidents that never happened.")
    if unverified := [s for s in counted if not s.is_verified and not s.is_synthetic]:
        yield fill(_("Not verified: %(sources)s."), sources=listing(unverified))
    if any(source.is_selection for source in counted):
        yield _(
            "A source counted here holds only some of the accidents that happened, so counts and "
            "shares describe its records and not the waterways as a whole."
        )
    if scope.last_day >= scope.provenance.read_at.date():
        yield _("The period had not ended when the register was read.")
