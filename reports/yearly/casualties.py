"""Deaths, missing and injured, and the accidents that cost the most lives."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Count, F, Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from accidents.choices import TollStage
from accidents.models import Accident
from analysis import inference
from analysis.blocks import Block, Column, Paragraph, Table, local_digits
from analysis.statistics import TOLLS
from reports.figures import fn_chart
from reports.wording import fill, percent
from reports.yearly.scope import Scope, Section

LISTED = 10
FN_YEARS = 10


def tolls(scope: Scope) -> Section:
    title = _("Deaths, missing and injured")
    if not scope.total.accidents:
        return scope.empty(title)
    labels = dict(zip(TOLLS, [_("Deaths"), _("Missing"), _("Injured")], strict=True))
    counts = scope.selection.accidents().aggregate(
        **{f"{toll}_some": Count("pk", filter=Q((f"{toll}__gt", 0))) for toll in TOLLS},
        **{f"{toll}_rough": Count("pk", filter=Q((f"{toll}_approximate", True))) for toll in TOLLS},
    )
    rows: list[list[str | int | None]] = []
    for toll, label in labels.items():
        some, unknown = counts[f"{toll}_some"], getattr(scope.total, f"{toll}_unknown")
        none = scope.total.accidents - some - unknown
        rows.append(
            [label, getattr(scope.total, toll), some, none, unknown, counts[f"{toll}_rough"]]
        )
    headings = [
        _("People"),
        _("Accidents with one or more"),
        _("Accidents with none"),
        _("Accidents where not known"),
        _("Figures that are approximate"),
    ]
    explanation = _(
        "A sum covers only the accidents that record the figure, so where some do not, the true "
        "number may be higher. The dead of a collision are counted once, however many vessels it "
        "involved."
    )
    columns = [Column(_("Measure")), *(Column(heading, ",d") for heading in headings)]
    table = Table(_("People harmed, and how well the numbers are known"), columns, rows)
    return Section(title, [Paragraph(explanation), table, *_fn_curve(scope)])


def _fn_curve(scope: Scope) -> Iterator[Block]:
    timeline = scope.timeline
    if not timeline.refusal:
        # Disasters are too rare for one year to say how often they come.
        first = min(scope.first_year, scope.last_year - FN_YEARS + 1)
        timeline = inference.Timeline(replace(scope.selection, first_year=first))
    curve = inference.fn_curve(timeline)
    yield Paragraph(curve.sentence)
    if curve:
        yield fn_chart(curve)


def most_serious(scope: Scope) -> Section:
    title = _("The most serious accidents")
    if not scope.total.accidents:
        return scope.empty(title)
    ranked = (
        scope.selection.accidents()
        .alias(lost=Coalesce("deaths", 0) + Coalesce("missing", 0))
        .filter(lost__gt=0)
        .order_by("-lost", F("deaths").desc(nulls_last=True), "date_key", "pk")
    )
    # Sort narrow rows first: the whole of a record is wanted only for the few that are listed.
    listed = ranked.filter(pk__in=list(ranked.values_list("pk", flat=True)[:LISTED]))
    accidents = list(listed.select_related("district").prefetch_related("vessels"))
    if not accidents:
        return Section(title, [Paragraph(_("No accident records a death or a missing person."))])
    names = [_("Date"), _("Vessels"), _("Type"), _("River and district")]
    numbers = [_("Deaths"), _("Missing"), _("Injured")]
    columns = [*map(Column, names), *(Column(label, ",d") for label in numbers)]
    rows = [_row(accident) for accident in accidents]
    if any(row[-1] for row in rows):
        columns.append(Column(_("Remarks")))
    rows = [row[: len(columns)] for row in rows]
    table = Table(_("Accidents with the most dead and missing"), columns, rows)
    lead = _worst(accidents[0], scope)
    return Section(title, [*map(Paragraph, lead), table], lead)


def _worst(accident: Accident, scope: Scope) -> list[str]:
    if not (accident.deaths and scope.total.deaths and scope.total.accidents > 1):
        return []
    sentence = _("The worst accident (%(which)s) accounts for %(count)s of the dead (%(share)s).")
    which = ", ".join([*_vessels(accident), local_digits(str(accident.date))])
    share = percent(accident.deaths, scope.total.deaths)
    return [fill(sentence, which=which, count=accident.deaths, share=share)]


def _vessels(accident: Accident) -> list[str]:
    return [vessel.name for vessel in accident.vessels.all() if vessel.name]


def _row(accident: Accident) -> list[str | int | None]:
    remarks = []
    if any(getattr(accident, f"{toll}_approximate") for toll in TOLLS):
        remarks.append(_("approximate"))
    if accident.toll_stage == TollStage.EARLY:
        remarks.append(_("an early count"))
    return [
        local_digits(str(accident.date)),
        "\n".join(_vessels(accident)) or None,
        accident.get_type_display() or None,
        ", ".join(str(part) for part in (accident.river, accident.district) if part) or None,
        *(getattr(accident, toll) for toll in TOLLS),
        ", ".join(remarks),
    ]
