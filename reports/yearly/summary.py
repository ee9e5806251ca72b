"""The page that a director reads first: the dead, the worst accidents, what changed, where, why."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.blocks import Block, Bullets, Heading, Note, Paragraph
from analysis.statistics import Counts, Provenance
from reports.figures import key_figures
from reports.wording import fill, listing
from reports.yearly.scope import Scope, Section


def section(scope: Scope, sections: Mapping[str, Section]) -> Section:
    findings = [opening(scope.total, scope.dates)]
    if scope.filters:
        limit = _("This report covers only these accidents. %(filters)s.")
        findings[0] += " " + fill(limit, filters=scope.filters)
    blocks: list[Block] = [Paragraph(findings[0])]
    if scope.total.accidents:
        blocks.insert(0, key_figures(scope.total, scope.period))
    for theme, keys in _themes(scope).items():
        if sentences := [s for key in keys if key in sections for s in sections[key].findings]:
            blocks += [Heading(theme, 3), Bullets(sentences)]
            findings += sentences
    is_over = scope.last_day < scope.provenance.read_at.date()
    return Section([*blocks, basis_note(scope.provenance, is_over=is_over)], findings)


def _themes(scope: Scope) -> dict[str, list[str]]:
    # Where there are only one or two accidents, their accounts follow at once.
    worst = _("What happened") if scope.has_few else _("The worst accidents")
    return {
        worst: ["serious"],
        _("Against other years and other counts"): ["years", "others"],
        _("What, when and where"): ["types", "seasons", "routes", "regions"],
        _("Why, and what is to be done"): ["causes", "actions"],
    }


def opening(total: Counts, dates: str) -> str:
    """The dead first. A sum that leaves some tolls out is only a lower bound."""
    if not total.accidents:
        sentence = _(
            "No accidents are recorded from %(dates)s in the chosen sources. That does not show "
            "that none happened."
        )
        return fill(sentence, dates=dates)
    sentences = [_dead(total)]
    if 0 < total.deaths_unknown < total.accidents:
        sentences.append(_("The death toll is not known in %(unknown)s of them."))
    if total.missing:
        missing = ngettext(
            "One person was recorded as missing.",
            "%(missing)s people were recorded as missing.",
            total.missing,
        )
        sentences.append(missing)
    accidents = ngettext(
        "the one accident recorded from %(dates)s",
        "the %(count)s accidents recorded from %(dates)s",
        total.accidents,
    )
    return fill(
        " ".join(sentences),
        accidents=fill(accidents, count=total.accidents, dates=dates),
        deaths=total.deaths,
        unknown=total.deaths_unknown,
        missing=total.missing,
    )


def _dead(total: Counts) -> str:
    if total.deaths is None:
        return _("It is not known whether anybody died in %(accidents)s.")
    if not total.deaths:
        return _("No death is known in %(accidents)s.")
    if total.deaths_unknown or total.is_lower_bound("deaths"):
        return ngettext(
            "At least one person died in %(accidents)s.",
            "At least %(deaths)s people died in %(accidents)s.",
            total.deaths,
        )
    return ngettext(
        "One person died in %(accidents)s.",
        "%(deaths)s people died in %(accidents)s.",
        total.deaths,
    )


def basis_note(provenance: Provenance, *, is_over: bool) -> Note:
    """What is counted and what is left out, with any reason to distrust it."""
    cautions = list(_cautions(provenance, is_over))
    return Note(" ".join([provenance.sentence, *cautions]), warning=bool(cautions))


def _cautions(provenance: Provenance, is_over: bool) -> Iterator[str]:
    counted = [source for source, records in provenance.sources if records]
    if provenance.is_synthetic:
        yield _("Synthetic records are counted here. They describe accidents that never happened.")
    if unverified := [s for s in counted if not s.is_verified and not s.is_synthetic]:
        yield fill(_("Not verified: %(sources)s."), sources=listing(unverified))
    if any(source.is_selection for source in counted):
        yield _(
            "A source counted here holds only some of the accidents that happened, so counts and "
            "shares describe its records and not the waterways as a whole."
        )
    if not is_over:
        yield _("The period had not ended when the register was read.")
