from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.engines.consequence.spill.inputs import OilSpill, Outline
from analysis.engines.consequence.spill.results import Fate
from analysis.engines.quantities import Quantity
from analysis.kinds.examples import example_inputs
from analysis.kinds.oil_spill.presenting import present, preview, volume_format
from analysis.workbench.kind import Importer, Kind, Measure, Outcome, Purpose


def starter() -> OilSpill:
    return example_inputs("river-spill", OilSpill)


def calculate(spill: OilSpill, seed: int) -> Outcome:
    from analysis.engines.consequence.spill.solving import solve

    fate = solve(spill, seed)
    end = fate.budgets[-1]
    results = {
        "volume_m3": spill.volume_m3,
        "tonnes": fate.tonnes,
        "floating_m3": end.floating_m3,
        "stranded_m3": end.stranded_m3,
        "evaporated_m3": end.evaporated_m3,
        "left_m3": end.left_m3,
        "shore_oiled_km": fate.shore_oiled_km,
        "first_stranding_hours": fate.first_stranding_hours,
        "cargo_loss": fate.cargo_loss,
        "clean_up_cost": fate.clean_up_cost,
        "total_cost": fate.total_cost,
    }
    return Outcome(results, fate)


def measures(spill: OilSpill) -> list[Measure]:
    volume, money = volume_format(spill), {"currency": spill.costs.currency}
    return [
        Measure(
            "volume_m3", _("Oil spilt (m³)"), volume, headline=True, quantity=Quantity.CUBIC_METRES
        ),
        Measure("tonnes", _("Oil spilt (tonnes)"), volume, quantity=Quantity.TONNES_AN_ACCIDENT),
        Measure(
            "floating_m3", _("Floating at the end (m³)"), volume, quantity=Quantity.CUBIC_METRES
        ),
        Measure(
            "stranded_m3",
            _("Stranded at the end (m³)"),
            volume,
            headline=True,
            quantity=Quantity.CUBIC_METRES,
        ),
        Measure(
            "evaporated_m3",
            _("Evaporated or dispersed by the end (m³)"),
            volume,
            quantity=Quantity.CUBIC_METRES,
        ),
        Measure(
            "left_m3", _("Off the map by the end (m³)"), volume, quantity=Quantity.CUBIC_METRES
        ),
        Measure(
            "shore_oiled_km",
            _("Shore oiled (km)"),
            ",.1f",
            headline=True,
            quantity=Quantity.KILOMETRES,
        ),
        Measure(
            "first_stranding_hours",
            _("Hours until oil reaches the shore"),
            ".1f",
            quantity=Quantity.HOURS,
        ),
        Measure(
            "cargo_loss",
            _("Lost cargo (%(currency)s)") % money,
            ",d",
            quantity=Quantity.MONEY_AN_ACCIDENT,
        ),
        Measure(
            "clean_up_cost",
            _("Clean-up (%(currency)s)") % money,
            ",d",
            quantity=Quantity.MONEY_AN_ACCIDENT,
        ),
        Measure(
            "total_cost",
            _("Cost (%(currency)s)") % money,
            ",d",
            headline=True,
            quantity=Quantity.MONEY_AN_ACCIDENT,
        ),
    ]


def why_unknown(spill: OilSpill) -> str:
    is_priced = None not in (spill.costs.oil_a_litre, spill.costs.clean_up_a_litre)
    return "" if is_priced else _("Give the value of the oil and the cost of cleaning it up.")


def read_geojson(file: "File[bytes]", into: OilSpill | None) -> OilSpill:
    from analysis.engines.consequence.spill.geojson import read_outline

    spill = into or starter()
    earlier = spill.water if isinstance(spill.water, Outline) else None
    return spill.model_copy(update={"water": read_outline(file.read(), earlier)})


def looks_like_geojson(start: bytes) -> bool:
    plain = start.replace(b"\0", b"")  # UTF-16
    return any(word in plain for word in (b'"Feature', b'Polygon"', b'"coordinates"'))


KIND = Kind(
    key="oil-spill",
    label=gettext_lazy("Oil spill"),
    summary=gettext_lazy("A planning estimate of where spilt oil goes and what it costs."),
    purpose=Purpose.CONSEQUENCES,
    inputs=OilSpill,
    calculate=calculate,
    measures=measures,
    output=Fate,
    present=present,
    starter=starter,
    starter_assumed=[
        "volume_m3", "release_hours", "oil", "current", "wind", "diffusion_m2_s", "costs",
        "refloat_half_life_hours", "water.length_km", "water.width_m", "water.downstream_deg",
        "water.spill_along_km", "water.spill_across_m",
    ],
    preview=preview,
    why_unknown=why_unknown,
    importers=[
        Importer(gettext_lazy("Water outline (GeoJSON)"), [".geojson"], read_geojson),
        Importer(gettext_lazy("Water outline (JSON)"), [".json"], read_geojson, looks_like_geojson),
    ],
    is_random=True,
)  # fmt: skip
