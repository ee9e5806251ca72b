"""What kind of accident, when and where: the tables that a director sees."""

from dataclasses import replace

from django.db.models import Count
from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from accidents.models import InvolvedVessel, VesselType
from analysis import inference
from analysis.blocks import BarChart, Bars, Block, Column, Paragraph, Table
from analysis.causes import cause_weights
from reports.figures import district_map
from reports.wording import fill, listing, percent
from reports.yearly.scope import Scope, Section
from reports.yearly.tables import LEADING, charts

NAMED_ON_MAP = 8
MOST_NAMED = 3  # A longer tie is not worth naming.


def types(scope: Scope) -> Section:
    most = _("%(name)s was the most frequent type of accident: %(count)s of %(total)s (%(share)s).")
    deadliest = _("The type that killed the most people was %(name)s: %(count)s of %(total)s.")
    findings = _joined(leader(scope, "type", most), _deadliest(scope, "type", deadliest))
    blocks: list[Block] = [*map(Paragraph, _joined(*findings, _untyped(scope)))]
    blocks += charts(scope, "type")
    involved = _involved(scope)
    if involved:
        lead = _joined(_most_involved(scope, involved))
        blocks += [*map(Paragraph, lead), _involved_chart(scope, involved[:LEADING])]
        findings += lead
    return Section(blocks, findings)


def seasons(scope: Scope) -> Section:
    if not scope.is_recorded("season"):
        return Section()
    most = _("%(name)s was the season with the most accidents: %(count)s of %(total)s (%(share)s).")
    findings = _joined(leader(scope, "season", most))
    test = inference.seasonality(scope.timeline)
    untested = _("Seasons differ in length, and these records allow no test of the difference.")
    lead = _joined(*findings, test.sentence if test else untested)
    blocks = [*map(Paragraph, lead), *charts(scope, "season")]
    if not test:
        return Section(blocks, findings)
    expected = Table(
        _("Accidents in each season against what its length would give"),
        [Column(_("Season")), Column(_("Observed"), ",d"), Column(_("Expected"), ",.1f")],
        [[season.label, season.observed, season.expected] for season in test.seasons],
        note=scope.timeline.note,
    )
    tests = [(_("Differences between seasons"), test.p_value)]
    return Section(blocks, findings and lead, tests=tests, details=[expected])


def routes(scope: Scope) -> Section:
    by_class = _("%(name)s routes had the most accidents: %(count)s of %(total)s (%(share)s).")
    findings = _joined(leader(scope, "route", by_class))
    return Section([*map(Paragraph, findings), *charts(scope, "route")], findings)


def regions(scope: Scope) -> Section:
    if not scope.is_recorded("district"):
        return Section()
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
    blocks = [
        *map(Paragraph, _joined(*findings, prone.sentence if prone else "")),
        replace(district_map(scope.by["district"]), named=NAMED_ON_MAP),
        *charts(scope, "district"),
    ]
    return Section(blocks, findings, tests=tests)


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
    if breakdown[UNKNOWN].accidents:
        sentence += " " + _("It is not recorded for %(unknown)s of the accidents.")
    return fill(
        sentence,
        dimension=breakdown.dimension.label,
        name=listing(names),
        count=most,
        total=scope.total.accidents,
        unknown=breakdown[UNKNOWN].accidents,
        share=percent(most, scope.total.accidents),
    )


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
    if rows[0].counts.accidents > max(others, 1) and not scope.by[by][UNKNOWN].accidents:
        sentence = _("Those accidents also killed the most people: %(count)s of %(total)s.")
    name = rows[0].label.lower() if by == "type" else rows[0].label
    return fill(sentence, name=name, count=first, total=scope.total.deaths)


def _untyped(scope: Scope) -> str:
    """An old register gives "nor'wester" or "overloading" where a type should stand."""
    if not scope.by["type"][UNKNOWN].accidents:
        return ""
    if not (weights := cause_weights(scope.accidents.filter(type=""))):
        return ""
    sentence = _(
        "Where no type is recorded, the source may give only a cause, and no type is guessed from "
        "it. The leading causes of those accidents are: %(causes)s."
    )
    return fill(sentence, causes="; ".join(str(entry.cause) for entry in weights[:MOST_NAMED]))


def _involved(scope: Scope) -> list[tuple[str, int, int]]:
    """Each type of vessel, the accidents in which it took any part, and its number of vessels."""
    names = {pk: str(kind) for pk, kind in VesselType.objects.in_bulk().items()}
    counts = (
        InvolvedVessel.objects.filter(accident__in=scope.accidents.values("pk"))
        .order_by()
        .values_list("vessel_type")
        .annotate(accidents=Count("accident", distinct=True), vessels=Count("*"))
    )
    rows = [(names[pk], accidents, vessels) for pk, accidents, vessels in counts if pk]
    return sorted(rows, key=lambda row: (-row[1], row[0]))


def _most_involved(scope: Scope, involved: list[tuple[str, int, int]]) -> str:
    (name, most, _vessels), *others = involved
    if most < 2 or (others and others[0][1] == most) or scope.selection.involving:
        return ""
    sentence = _(
        "%(name)s was the vessel type most often involved: in %(count)s of the %(total)s accidents."
    )
    return fill(sentence, name=name, count=most, total=scope.total.accidents)


def _involved_chart(scope: Scope, involved: list[tuple[str, int, int]]) -> BarChart:
    table = Table(
        _("The vessel types most often involved"),
        [
            *(Column(_("Vessel type")), Column(_("Accidents"), ",d")),
            *(Column(_("Share"), ".1%"), Column(_("Vessels"), ",d")),
        ],
        [[name, n, n / scope.total.accidents, vessels] for name, n, vessels in involved],
        note=_("An accident stands under the type of each of its vessels, so rows do not add up."),
    )
    bars = Bars(_("Accidents"), [row[1] for row in involved])
    return BarChart(table.title, [row[0] for row in involved], [bars], True, table=table)
