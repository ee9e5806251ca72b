"""What kind of accident, when, where, to which vessels and in what conditions."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from analysis import inference
from analysis.blocks import Block, Column, Paragraph, Table
from reports.figures import breakdown_chart, district_map
from reports.wording import fill, listing, percent
from reports.yearly.scope import Scope, Section

NAMED_ON_MAP = 8
MOST_NAMED = 3  # A longer tie is not worth naming.


def types(scope: Scope) -> Section:
    lead = leader(
        scope,
        "type",
        _("%(name)s was the most frequent type of accident: %(count)s of %(known)s (%(share)s)."),
    )
    severity = _(
        "Severity follows the IMO's classes: an accident is very serious if somebody died, a "
        "vessel was lost or pollution was severe."
    )
    blocks = [*_charts(scope, "type"), Paragraph(severity), *_charts(scope, "severity")]
    return _section(scope, _("Type and severity"), [lead], blocks)


def seasons(scope: Scope) -> Section:
    lead = leader(
        scope,
        "season",
        _("%(name)s was the season with the most accidents: %(count)s of %(known)s (%(share)s)."),
    )
    test = inference.seasonality(scope.timeline)
    blocks = list(_charts(scope, "season"))
    if test:
        blocks.append(
            Table(
                _("Accidents in each season against what its length would give"),
                [Column(_("Season")), Column(_("Observed"), ",d"), Column(_("Expected"), ",.1f")],
                [[season.label, season.observed, season.expected] for season in test.seasons],
                note=scope.timeline.note,
            )
        )
    blocks += _charts(scope, "month")
    untested = _("Seasons differ in length, and these records allow no test of the difference.")
    verdict = test.sentence if test else untested
    section = _section(scope, _("Season and month"), [lead, verdict] if lead else [], blocks)
    return replace(
        section, tests=[(_("Differences between seasons"), test.p_value)] if test else []
    )


def routes(scope: Scope) -> Section:
    lead = leader(
        scope,
        "route",
        _("%(name)s routes had the most accidents: %(count)s of %(known)s (%(share)s)."),
    )
    return _section(scope, _("Routes"), [lead], list(_charts(scope, "route", "named-route")))


def regions(scope: Scope) -> Section:
    by_district = scope.by["district"]
    lead = leader(
        scope,
        "district",
        _("%(name)s was the district with the most accidents: %(count)s of %(known)s (%(share)s)."),
    )
    if by_district[UNKNOWN].accidents == scope.total.accidents:
        return _section(scope, _("Districts and divisions"), [], list(_charts(scope, "district")))
    prone = inference.prone_districts(scope.timeline)
    shaded = replace(district_map(by_district), named=NAMED_ON_MAP)
    blocks = [shaded, *_charts(scope, "division", "district")]
    if not prone:
        return _section(scope, _("Districts and divisions"), [lead], blocks)
    tests = [
        (fill(_("More accidents in %(district)s than elsewhere"), district=d.label), d.p_value)
        for d in prone.districts
    ]
    both = f"{lead} {prone.sentence}".strip()
    blocks.insert(0, Paragraph(both))
    finding = prone.sentence if prone.districts else both
    return Section(_("Districts and divisions"), blocks, [finding], tests=tests)


def vessels(scope: Scope) -> Section:
    lead = leader(
        scope,
        "vessel-type",
        _("%(name)s was the vessel type most often involved: %(count)s of %(known)s (%(share)s)."),
    )
    blocks = list(_charts(scope, "vessel-group", "vessel-type", "length", "tonnage"))
    return _section(scope, _("Vessels"), [lead], blocks)


def conditions(scope: Scope) -> Section:
    overloaded = scope.by["overloading"]["overloaded"].accidents
    lead = _(
        "Overloading is recorded in %(count)s of the %(total)s accidents; the loading is not known "
        "in %(unknown)s."
    )
    unknown = scope.by["overloading"][UNKNOWN].accidents
    lead = fill(lead, count=overloaded, total=scope.total.accidents, unknown=unknown)
    blocks = list(_charts(scope, "light", "weather", "overloading"))
    return _section(
        scope, _("Light, weather and overloading"), [lead] if overloaded else [], blocks
    )


def leader(scope: Scope, by: str, sentence: str) -> str:
    """Name the row with the most accidents, or the rows that tie; "" if there is no contest."""
    breakdown = scope.by[by]
    rows = [row for row in breakdown.rows if row.key != UNKNOWN]
    known = sum(row.counts.accidents for row in rows)
    if known < 2 or len(scope.selection.filters.get(by, ())) == 1:
        return ""
    most = max(row.counts.accidents for row in rows)
    names = [row.label for row in rows if row.counts.accidents == most]
    if len(names) > MOST_NAMED:
        sentence = _("%(dimension)s: none stands out, as none has more than %(count)s.")
    elif len(names) > 1:
        sentence = _("%(dimension)s: %(name)s tied for the most accidents, with %(count)s each.")
    if breakdown[UNKNOWN].accidents:
        sentence += " " + _("It is not recorded for %(unknown)s of the accidents.")
    return fill(
        sentence,
        dimension=breakdown.dimension.label,
        name=listing(names),
        count=most,
        known=known,
        unknown=breakdown[UNKNOWN].accidents,
        share=percent(most, known),
    )


def _section(scope: Scope, title: str, sentences: list[str], blocks: list[Block]) -> Section:
    if not scope.total.accidents:
        return scope.empty(title)
    if lead := " ".join(filter(None, sentences)):
        return Section(title, [Paragraph(lead), *blocks], [lead])
    return Section(title, blocks)


def _charts(scope: Scope, *dimensions: str) -> Iterator[Block]:
    """A chart for each dimension that is recorded at all, and one sentence for the others."""
    absent = []
    for breakdown in (scope.by[key] for key in dimensions):
        if breakdown[UNKNOWN].accidents < breakdown.total.accidents:
            yield breakdown_chart(breakdown)
        else:
            absent.append(str(breakdown.dimension.label).lower())
    if absent:
        sentence = _("Not recorded for any accident of this period: %(fields)s.")
        yield Paragraph(fill(sentence, fields=listing(absent)))
