"""Where ships crossed a gate, and the distributions fitted to that."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Axis, Block, Column, Histogram, LineChart, Note, Series, Table
from analysis.blocks import format_number as number
from analysis.blocks.tables import Row
from analysis.engines.traffic.ais.survey import Fit, Gate, Passages
from analysis.engines.traffic.ships import DIRECTIONS, WAYS, Way

SHAPES = {
    "normal": gettext_lazy("Normal"),
    "uniform": gettext_lazy("Uniform"),
    "two-normals": gettext_lazy("Two normals"),
}
POINTS_A_CURVE = 121


def lateral_blocks(gate: Gate, ways: dict[Way, Passages]) -> list[Block]:
    blocks: list[Block] = [_chart(gate, way, ways[way]) for way in WAYS if ways[way].counts]
    if rows := [_row(way, fit, ways[way]) for way in WAYS for fit in ways[way].fits]:
        labels = _("Direction"), _("Shape"), _("Mean ± standard deviation (m)")
        tests = Column(_("KS distance"), ".3f"), Column(_("p-value"), ".3f")
        blocks.append(
            Table(
                _("Lateral distributions at %(gate)s") % {"gate": gate.name},
                [*map(Column, labels), *tests, Column(_("Verdict"))],
                rows,
                note=_(
                    "A shape fits if its Kolmogorov-Smirnov (KS) p-value is above 0.05, and the "
                    "simplest that fits is used. With few passages almost any shape fits."
                ),
            )
        )
    if any(passages.counts and not passages.fits for passages in ways.values()):
        blocks.append(Note(_("No distribution is fitted to fewer than five passages.")))
    return blocks


def _row(way: Way, fit: Fit, passages: Passages) -> Row:
    lanes = [
        f"{number(lane.mean_m)} ± {number(lane.sd_m)}"
        + (f" ({number(lane.share, '.0%')})" if len(fit.lanes) > 1 else "")
        for lane in fit.lanes
    ]
    if fit is passages.fits[0]:
        verdict = _("Fits, and is used") if fit.passes else _("Does not fit, but is the closest")
    else:
        verdict = _("Fits") if fit.passes else _("Does not fit")
    shape = str(SHAPES[fit.shape])
    return [_(DIRECTIONS[way]), shape, "; ".join(lanes), fit.distance, fit.p_value, verdict]


def _chart(gate: Gate, way: Way, passages: Passages) -> LineChart:
    import numpy as np

    from analysis.engines.traffic.lateral import density

    half_m, strips = gate.width_m / 2, len(passages.histogram)
    edges = np.linspace(-half_m, half_m, strips + 1).tolist()
    series: list[Series | Histogram] = [Histogram(_("Counted"), edges, passages.histogram)]
    for fit in passages.fits[:1]:
        offsets_m = np.linspace(-half_m, half_m, POINTS_A_CURVE)
        heights = density(fit.lanes, offsets_m) * passages.total * gate.width_m / strips
        points = list(zip(offsets_m.tolist(), heights.tolist(), strict=True))
        series.append(Series(str(SHAPES[fit.shape]), points))
    title = _("Across %(gate)s, forward") if way == "forward" else _("Across %(gate)s, back")
    return LineChart(
        title % {"gate": gate.name},
        series,
        Axis(_("To the ships' starboard of the middle (m)"), ",d", low=-half_m, high=half_m),
        Axis(_("Passages"), ",.4g", low=0),
    )
