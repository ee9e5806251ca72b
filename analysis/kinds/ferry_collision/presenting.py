"""A ferry run as blocks."""

from django.utils.translation import gettext as _

from analysis.blocks import (
    Axis,
    BarChart,
    Bars,
    Block,
    Column,
    Heading,
    LineChart,
    Note,
    Paragraph,
    Series,
    Table,
    format_number,
)
from analysis.engines.consequence.ferry.results import FerryRisk
from analysis.kinds.ferry_collision.labels import STEPS, VARIABLES
from analysis.kinds.ferry_collision.schema import FerryModel, RecordedCurve

#: The curve's far tail rests on a few samples, and would squeeze the rest of the chart.
_DEPTH_SHOWN = 1e-3
_LEAST_SHOWN = 0.0005


def present(model: FerryModel, risk: FerryRisk) -> list[Block]:
    steps: list[Block] = [Heading(_("From the blow to the deaths")), _steps(model, risk)]
    deaths = risk.estimates["deaths_a_year"]
    if not deaths or not deaths.value:
        nobody = _("Nobody dies in the collisions simulated, so there is no F-N curve.")
        return [Note(nobody), *steps]
    spread = _(
        "Over the alternative assumptions, 95%% of the estimates lie between %(low)s and "
        "%(high)s deaths a year. Combinations tried: %(count)s."
    ) % {
        "low": format_number(risk.deaths_band[0], ",.4g"),
        "high": format_number(risk.deaths_band[1], ",.4g"),
        "count": format_number(risk.combinations),
    }
    return [
        Heading(_("How often, and how many")),
        *[Paragraph(spread)] * bool(risk.influence),
        _fn_chart(model.recorded, risk),
        *steps,
        Heading(_("What the result depends on")),
        _sensitivity(risk, deaths.value),
        *[_influence(risk)] * bool(risk.influence),
        *[_information(risk)] * bool(risk.information),
    ]


def _fn_chart(recorded: RecordedCurve, risk: FerryRisk) -> LineChart:
    floor = risk.fn_curve[0].frequency * _DEPTH_SHOWN
    shown = [point for point in risk.fn_curve if point.frequency >= floor]
    band = [(point.low, point.high) for point in shown] if risk.influence else []
    name = _("This model, with its band") if band else _("This model")
    series = [Series(name, [(point.deaths, point.frequency) for point in shown], band=band)]
    if recorded.points:
        series.append(Series(_("Recorded accidents"), recorded.points, "steps"))
        note = _(
            "The register's curve counts every accident chosen for comparison, so it may cover "
            "more vessels than the model does. Years counted: %(years)s. Accidents left out "
            "because their toll is not known: %(unknown)s."
        ) % {
            "years": format_number(recorded.years),
            "unknown": format_number(recorded.unknown_tolls),
        }
    else:
        note = _(
            "The register gives no curve to compare: it has no fully counted year with a death "
            "among the accidents chosen."
        )
    lowest = min(y for each in series for _x, y in each.points if y)
    return LineChart(
        _("How often an accident kills N people or more (F-N curve)"),
        series,
        Axis(_("Deaths in one accident, N"), log=True),
        Axis(_("Accidents a year with N or more deaths"), ".3g", log=True, low=lowest),
        note=note,
    )


def _steps(model: FerryModel, risk: FerryRisk) -> Table:
    found = [(str(label), risk.estimates[key]) for key, label in STEPS.items()]
    return Table(
        _("Each step, given a collision"),
        [Column(_("Step")), Column(_("Probability"), ".3g"), Column(_("Standard error"), ".1e")],
        [[label, *((p.value, p.error) if p else (None, None))] for label, p in found],
        note=_(
            "Collisions simulated: %(count)s. The error is that of sampling alone, not of the "
            "inputs."
        )
        % {"count": format_number(model.samples)},
    )


def _sensitivity(risk: FerryRisk, deaths: float) -> BarChart:
    swings = [s for s in risk.sensitivity if abs(s.high - s.low) >= _LEAST_SHOWN * deaths]
    return BarChart(
        _("Sensitivity: the change in expected deaths when one input moves by a tenth"),
        [str(VARIABLES[swing.key]) for swing in swings],
        [
            Bars(_("A tenth lower"), [swing.low / deaths - 1 for swing in swings]),
            Bars(_("A tenth higher"), [swing.high / deaths - 1 for swing in swings]),
        ],
        horizontal=True,
        format=".1%",
        category_label=_("Input"),
        note=_("Inputs that make next to no difference are left out."),
    )


def _influence(risk: FerryRisk) -> Table:
    return Table(
        _("Expected deaths a year under the alternatives, one assumption at a time"),
        [Column(_("Assumption")), Column(_("Least"), ",.4g"), Column(_("Most"), ",.4g")],
        [[str(VARIABLES[swing.key]), swing.low, swing.high] for swing in risk.influence],
    )


def _information(risk: FerryRisk) -> BarChart:
    shares = [(key, share) for key, share in risk.information if share >= _LEAST_SHOWN]
    return BarChart(
        _("Value of information: what knowing one thing tells of a collision's toll"),
        [str(VARIABLES[key]) for key, _share in shares],
        [Bars(_("Uncertainty removed"), [share for _key, share in shares])],
        horizontal=True,
        format=".1%",
        category_label=_("If this were known"),
        note=_(
            "The share of the entropy of the toll (none, 1-9, 10-99, 100-999, or more). "
            "The shares overlap, so they have no total."
        ),
    )
