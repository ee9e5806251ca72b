"""A spill as blocks."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from analysis.blocks import (
    Area,
    Axis,
    Block,
    Column,
    Heading,
    LineChart,
    Map,
    Marker,
    Note,
    Series,
    Table,
    Track,
    format_number,
)
from analysis.engines.consequence.spill.inputs import Channel, OilSpill, Outline
from analysis.engines.consequence.spill.results import Budget, Fate
from analysis.kinds.oil_spill.maps import draw_slick

_BUDGET_ROWS = 6


def volume_format(spill: OilSpill) -> str:
    return ",.1f" if spill.volume_m3 >= 10 else ",.4f"


def present(spill: OilSpill, fate: Fate) -> list[Block]:
    caution = _(
        "This is a planning estimate, not a forecast for responding to a spill. It takes one "
        "wind and one current for the whole water, and no clean-up while the oil drifts."
    )
    every = max(spill.hours // _BUDGET_ROWS, 1)
    listed = [b for b in fate.budgets[1:] if b.hours % every == 0 or b.hours == spill.hours]
    return [
        Note(caution, warning=True),
        Heading(_("Where the oil goes")),
        _budget(spill, listed),
        draw_slick(fate, is_channel=isinstance(spill.water, Channel)),
        _budget_chart(fate.budgets),
        Heading(_("Cost")),
        _costs(spill, fate),
    ]


def preview(spill: OilSpill) -> list[Block]:
    if not isinstance(water := spill.water, Outline):
        return []
    return [
        Map(
            _("The water"),
            [Area(_("Water"), rings) for rings in water.polygons],
            [Marker((water.spill_longitude, water.spill_latitude), _("Spill"), labelled=True)],
            [Track(line, _("Current")) for line in water.flow_lines],
        )
    ]


def _parts() -> dict[str, str]:
    return {
        "floating_m3": _("Floating"),
        "stranded_m3": _("Stranded"),
        "evaporated_m3": _("Evaporated or dispersed"),
        "left_m3": _("Off the map"),
    }


def _budget(spill: OilSpill, budgets: Sequence[Budget]) -> Table:
    parts = _parts() | {"released_m3": _("Released")}
    return Table(
        _("Budget of the oil (m³)"),
        [Column(_("Hours"), "d"), *(Column(name, volume_format(spill)) for name in parts.values())],
        [[budget.hours, *(getattr(budget, key) for key in parts)] for budget in budgets],
    )


def _budget_chart(budgets: Sequence[Budget]) -> LineChart:
    return LineChart(
        _("What becomes of the oil"),
        [
            Series(name, [(budget.hours, getattr(budget, key)) for budget in budgets])
            for key, name in _parts().items()
        ],
        Axis(_("Hours since the spill began")),
        Axis(_("Volume (m³)"), ",.5g", low=0),
        note=_("At every hour the four sum to the volume released."),
    )


def _costs(spill: OilSpill, fate: Fate) -> Table:
    litres = spill.volume_m3 * 1000
    money = {"currency": spill.costs.currency}

    def row(name: str, cost: float | None) -> list[str | float | None]:
        return [name, cost / litres if cost is not None and litres else None, cost]

    note = _("For %(litres)s litres. Harm to fisheries, forests and health is not counted.")
    sentences = [note % {"litres": format_number(litres)}]
    if fate.total_cost is None:
        sentences.append(_("Give both prices, even as 0, to get a total."))
    return Table(
        _("What the spill costs"),
        [
            Column(_("Item")),
            Column(_("A litre (%(currency)s)") % money, ",.2f"),
            Column(_("Cost (%(currency)s)") % money, ",d"),
        ],
        [row(_("Lost cargo"), fate.cargo_loss), row(_("Clean-up"), fate.clean_up_cost)],
        total=row(_("All"), fate.total_cost),
        note=" ".join(sentences),
    )
