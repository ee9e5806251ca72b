"""Where the figures come from, and how they were counted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accidents.models import Source
from analysis.blocks import Block, Bullets, Column, Heading, Paragraph, Table, format_number
from analysis.inference.mathematics import SIGNIFICANCE
from reports.wording import fill
from reports.yearly.scope import Scope, Section

SMALLEST_P = 0.001


def section(scope: Scope, sections: Sequence[Section]) -> Section:
    lead = fill(
        _("The register was read on %(moment)s. Later corrections to it are not in this report."),
        moment=scope.read_at,
    )
    blocks: list[Block] = [
        Paragraph(f"{scope.provenance.sentence} {lead}"),
        _sources(scope),
        Heading(_("How accidents are counted"), 2),
        Bullets(list(_counting(scope))),
        Heading(_("How sure the figures are"), 2),
        Bullets(list(_inference())),
    ]
    if tests := [test for section in sections for test in section.tests]:
        blocks.append(_tests(tests))
    return Section(blocks)


def _tests(tests: list[tuple[str, float]]) -> Table:
    def shown(p_value: float) -> str | float:
        return p_value if p_value >= SMALLEST_P else f"< {format_number(SMALLEST_P, '.3f')}"

    return Table(
        _("The tests behind the findings"),
        [Column(_("Test")), Column(_("p-value"), ".3f"), Column(_("Result"))],
        [
            [name, shown(p), _("Beyond chance") if p < SIGNIFICANCE else _("Within chance")]
            for name, p in tests
        ],
        note=_(
            "A p-value is how often chance alone would give a difference as large. Where "
            "districts are tested, it allows for their number (Holm's method)."
        ),
    )


def _sources(scope: Scope) -> Table:
    sources = scope.provenance.sources
    credits = {s: (get_language() == "bn" and s.credit_bn) or s.credit for s, _records in sources}
    return Table(
        _("Sources counted"),
        [
            *(Column(_("Source")), Column(_("Complete for")), Column(_("Standing"))),
            Column(_("Records in the period"), ",d"),
        ],
        [[str(source), _coverage(scope, source), _standing(source), n] for source, n in sources],
        total=[_("Total"), "", "", scope.total.accidents],
        note="\n".join(f"{source}: {credit}" for source, credit in credits.items() if credit),
    )


def _coverage(scope: Scope, source: Source) -> str:
    years = scope.timeline.basis.complete_years[source]
    ends = dict.fromkeys(format_number(year, "d") for year in [*years[:1], *years[-1:]])
    return "–".join(ends) or _("No year")


def _standing(source: Source) -> str:
    if source.is_synthetic:
        return _("Synthetic")
    standing = _("Verified") if source.is_verified else _("Unverified")
    return (
        fill(_("%(standing)s; a selection"), standing=standing) if source.is_selection else standing
    )


def _counting(scope: Scope) -> Iterator[str]:
    yield _(
        "An accident is one event, however many vessels it involved. A report is counted once it "
        "is accepted, and no longer if it is withdrawn or merged into another."
    )
    yield _(
        "Unknown is not zero. A dash marks a figure that is not known, and every breakdown has a "
        "row for what was not recorded. “Death toll not known” counts accidents, not people."
    )
    yield _(
        "Dates are local dates in Bangladesh. An accident has one primary type; nor'westers and "
        "overloading are causes, not types. Route and district are never guessed from a river."
    )
    yield _(
        "Severity follows the IMO's classes, with one difference. Here any injury makes a marine "
        "casualty, while the IMO requires a serious injury."
    )
    if scope.selection.fiscal:
        around = replace(scope.selection, fiscal=False, last_year=scope.last_year + 1)
        ends = [scope.first_year, scope.last_year + 1]
        sentence = _(
            "A fiscal year runs from July to June. Records left out because only their year is "
            "known, so that they may fall outside the period: %(count)s."
        )
        yield fill(sentence, count=around.accidents().filter(month=None, year__in=ends).count())


def _inference() -> Iterator[str]:
    yield _(
        "Counts vary by chance. Intervals are exact 95% Poisson intervals, and a change is called "
        "a rise or a fall only when chance would give it less than one time in twenty."
    )
    yield _(
        "The trend allows for years that vary more than chance alone would make them. The test of "
        "seasons allows for their lengths. A source that is a selection gives no rates or trends."
    )
    yield _(
        "The fault trees follow the method of Quraishi (BUET, 2019). A cause's probability is its "
        "summed weight divided by the number of coded accidents and by the years of the period "
        "(eq. 6.1). The trees are solved exactly, taking causes as independent."
    )
