"""What kind of accident, when and where: the tables that a director sees."""

from dataclasses import replace

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from analysis import inference
from analysis.blocks import BarChart, Block, Column, Paragraph, Table
from analysis.causes import cause_weights
from analysis.statistics import Breakdown, Counts
from analysis.vessels import Involved, involvement
from reports import maps
from reports.extent import Extent
from reports.figures import black_spot_chart, festival_chart, involvement_chart
from reports.measures import bars_of, value_of
from reports.wording import fill, listing, percent
from reports.yearly.scope import Scope, Section
from reports.yearly.tables import LEADING, charts

NAMED_ON_MAP = 8
MOST_NAMED = 3  # A longer tie is not worth naming.
WORTH_SAYING = 0.1  # A smaller share of "not recorded" is left to the table.


def types(scope: Scope) -> Section:
    most = _("%(name)s was the most frequent type of accident: %(count)s of %(total)s (%(share)s).")
    deadliest = _("The type that killed the most people was %(name)s: %(count)s of %(total)s.")
    findings = _joined(leader(scope, "type", most), _deadliest(scope, "type", deadliest))
    blocks: list[Block] = [*map(Paragraph, _joined(*findings, _untyped(scope)))]
    blocks += charts(scope, "type")
    vessels = involvement(scope.selection, scope.total)
    if not (involved := [row for row in vessels.rows if row.key != UNKNOWN]):
        return Section(blocks, findings)
    lead = _joined(_most_involved(scope, involved))
    blocks += [*map(Paragraph, lead), _involved_chart(involved[:LEADING])]
    whole = involvement_chart(vessels).table
    return Section(blocks, findings + lead, details=[whole] if whole else [])


def seasons(scope: Scope) -> Section:
    if not scope.is_recorded("season"):
        return Section()
    most = _("%(name)s was the season with the most accidents: %(count)s of %(total)s (%(share)s).")
    findings = _joined(leader(scope, "season", most))
    test = inference.seasonality(scope.timeline)
    untested = _("Seasons differ in length, and these records allow no test of the difference.")
    eid = inference.festival_rates(scope.timeline, scope.survey)
    lead = _joined(*findings, test.sentence if test else untested, eid.sentence if eid else "")
    details: list[Block] = []
    tests = []
    if test:
        tests.append((_("Differences between seasons"), test.p_value))
        expected = Table(
            _("Accidents in each season against what its length would give"),
            [Column(_("Season")), Column(_("Observed"), ",d"), Column(_("Expected"), ",.1f")],
            [[season.label, season.observed, season.expected] for season in test.seasons],
            note=scope.timeline.note,
        )
        details.append(expected)
    if eid:
        tests.append((_("The days around Eid against other days"), eid.p_value))
        details += filter(None, [festival_chart(eid).table])
    # The summary has no room for a test that found nothing, but must not imply a difference.
    if findings and test and not test.is_seasonal:
        findings = _joined(*findings, test.sentence)
    if eid and eid.verdict != inference.Verdict.CHANCE:
        findings.append(eid.sentence)
    blocks = [*map(Paragraph, lead), *charts(scope, "season")]
    return Section(blocks, findings, tests=tests, details=details)


def routes(scope: Scope) -> Section:
    by_class = _("%(name)s routes had the most accidents: %(count)s of %(total)s (%(share)s).")
    by_service = _(
        "%(name)s was the service route with the most accidents: %(count)s of %(total)s "
        "(%(share)s)."
    )
    leaders = [leader(scope, "service-route", by_service), leader(scope, "route", by_class)]
    blocks = [*map(Paragraph, _joined(*leaders)), *charts(scope, "service-route", "route")]
    return Section(blocks, [*filter(None, leaders)][:1])


def regions(scope: Scope) -> Section:
    if not scope.is_recorded("district"):
        return Section(charts(scope, "river"))
    most = _(
        "%(name)s was the district with the most accidents: %(count)s of %(total)s (%(share)s)."
    )
    deadliest = _("The district where the most people died was %(name)s: %(count)s of %(total)s.")
    findings = _joined(leader(scope, "district", most), _deadliest(scope, "district", deadliest))
    prone = inference.prone_districts(scope.timeline, scope.survey)
    tests = [
        (fill(_("More accidents in %(district)s than elsewhere"), district=d.label), d.p_value)
        for d in (prone.districts if prone else [])
    ]
    by_river = _(
        "%(name)s was the river with the most accidents: %(count)s of %(total)s (%(share)s)."
    )
    river = leader(scope, "river", by_river)
    by_area = scope.by[maps.area_dimension(scope.selection)]
    blocks = [
        *map(Paragraph, _joined(*findings, prone.sentence if prone else "", river)),
        replace(maps.area_map(by_area, selection=scope.selection), named=NAMED_ON_MAP),
        *charts(scope, "district"),
    ]
    ranking = inference.black_spots(scope.timeline, scope.survey)
    # One accident does not make a black spot.
    spots = [s for s in ranking.spots if s.counts.accidents > 1] if ranking else []
    if not (ranking and spots):
        return Section(blocks, findings, tests=tests)
    rows = [(spot.label, spot.counts) for spot in spots[:LEADING]]
    blocks.append(_ranking(_("Black spots"), _("Stretch"), rows, ranking.note))
    if len(spots) == 1 or spots[0].counts.accidents > spots[1].counts.accidents:
        worst = _("The stretch of river with the most accidents was %(stretch)s, with %(count)s.")
        findings.append(fill(worst, stretch=spots[0].label, count=spots[0].counts.accidents))
    details: list[Block] = [*filter(None, [black_spot_chart(replace(ranking, spots=spots)).table])]
    if scope.extent != Extent.SHORT:
        details.append(maps.stretch_map(scope.by["stretch"], selection=scope.selection))
    return Section(blocks, findings, tests=tests, details=details)


def leader(scope: Scope, by: str, sentence: str) -> str:
    """Name the row with the most accidents, or the rows that tie; "" if none stands out.

    Its share is of all the accidents, as in the table.
    """
    breakdown = scope.by[by]
    rows = [row for row in breakdown.rows if row.key != UNKNOWN]
    most = max((row.counts.accidents for row in rows), default=0)
    names = [row.label for row in rows if row.counts.accidents == most]
    if most < 2 or len(names) > MOST_NAMED or len(scope.selection.filters.get(by, ())) == 1:
        return ""
    if len(names) > 1:
        sentence = _("%(dimension)s: %(name)s tied for the most accidents, with %(count)s each.")
    if _is_often_unknown(breakdown):
        sentence += " " + _("%(dimension)s is not recorded for %(unknown)s.")
    return fill(
        sentence,
        dimension=breakdown.dimension.label,
        name=listing(names),
        count=most,
        total=scope.total.accidents,
        unknown=breakdown[UNKNOWN].accidents,
        share=percent(most, scope.total.accidents),
    )


def _is_often_unknown(breakdown: Breakdown) -> bool:
    return breakdown[UNKNOWN].accidents >= WORTH_SAYING * breakdown.total.accidents


def _joined(*sentences: str) -> list[str]:
    """One paragraph, or none."""
    return [text] if (text := " ".join(filter(None, sentences))) else []


def _deadliest(scope: Scope, by: str, sentence: str) -> str:
    """Said only if one row, which is not "not recorded", has more of the dead than any other."""
    rows = sorted(scope.by[by].rows, key=lambda row: -(row.counts.deaths or 0))
    first, second = ((row.counts.deaths or 0) for row in [*rows, rows[-1]][:2])
    if first < 2 or first == second or rows[0].key == UNKNOWN or by in scope.selection.filters:
        return ""
    others = max(row.counts.accidents for row in rows[1:])
    if rows[0].counts.accidents > max(others, 1) and not _is_often_unknown(scope.by[by]):
        sentence = _("Those accidents also killed the most people: %(count)s of %(total)s.")
    name = rows[0].label.lower() if by == "type" else rows[0].label
    return fill(sentence, name=name, count=first, total=scope.total.deaths)


def _untyped(scope: Scope) -> str:
    """An old register gives "nor'wester" or "overloading" where a type should stand."""
    if not scope.by["type"][UNKNOWN].accidents:
        return ""
    if not (weights := cause_weights(scope.accidents.filter(type=""))):
        return ""
    sentence = _("The accidents with no recorded type have these leading causes: %(causes)s.")
    return fill(sentence, causes="; ".join(str(entry.cause) for entry in weights[:MOST_NAMED]))


def _most_involved(scope: Scope, involved: list[Involved]) -> str:
    most, *others = (row.counts.accidents for row in involved)
    if most < 2 or most in others or scope.selection.involving:
        return ""
    sentence = _(
        "%(name)s was the vessel type most often involved: in %(count)s of the %(total)s accidents."
    )
    return fill(sentence, name=involved[0].label, count=most, total=scope.total.accidents)


def _involved_chart(involved: list[Involved]) -> BarChart:
    return _ranking(
        _("The vessel types most often involved"),
        _("Vessel type"),
        [(row.label, row.counts) for row in involved],
        _("An accident stands under the type of each of its vessels, so rows do not add up."),
    )


def _ranking(title: str, label: str, rows: list[tuple[str, Counts]], note: str) -> BarChart:
    table = Table(
        title,
        [Column(label), Column(_("Accidents"), ",d"), Column(_("Deaths"), ",d")],
        [[name, counts.accidents, value_of(counts, "deaths")] for name, counts in rows],
        note=note,
    )
    bars = bars_of((counts for _name, counts in rows), "accidents")
    return BarChart(title, [name for name, _counts in rows], [bars], True, table=table)
