"""One run of the spill model."""

import math

import numpy as np
import shapely

from analysis.engines.consequence.spill.inputs import Channel, OilSpill
from analysis.engines.consequence.spill.outlines import rings_of
from analysis.engines.consequence.spill.results import Fate, Place, Snapshot, View
from analysis.engines.consequence.spill.slick import FLOATING, STRANDED, Slick
from analysis.engines.consequence.spill.water import Floats, Water, lay_out

SNAPSHOTS = 6
DRAWN_PARTICLES = 400
_LEAST_MARGIN_M = 300


def solve(spill: OilSpill, seed: int) -> Fate:
    """Follow the oil for `spill.hours`. The same spill and seed give the same result."""
    water = lay_out(spill.water)
    slick = Slick(spill, water, seed)
    steps = spill.hours * spill.steps_an_hour
    drawn = {math.ceil(steps * (n + 1) / SNAPSHOTS) for n in range(SNAPSHOTS)}
    budgets, snapshots, first_stranding = [slick.budget()], [], None
    for step in range(1, steps + 1):
        slick.advance(step / spill.steps_an_hour)
        if first_stranding is None and slick.shore_oiled_km:
            first_stranding = slick.hours
        if step % spill.steps_an_hour == 0:
            budgets.append(slick.budget())
        if step in drawn:
            snapshots.append(_snapshot(slick))
    cargo_loss, clean_up_cost = costs(spill)
    return Fate(
        budgets=budgets,
        snapshots=snapshots,
        view=_view(water, snapshots, is_channel=isinstance(spill.water, Channel)),
        tonnes=spill.volume_m3 * slick.oil.density_kg_m3 / 1000,
        shore_oiled_km=slick.shore_oiled_km,
        first_stranding_hours=first_stranding,
        cargo_loss=cargo_loss,
        clean_up_cost=clean_up_cost,
    )


def costs(spill: OilSpill) -> tuple[float | None, float | None]:
    """The lost cargo, and the clean-up by Etkin's factors (Purnomo's equations 4.1 to 4.3)."""
    litres, prices = spill.volume_m3 * 1000, spill.costs
    factor = math.prod(prices.factors.model_dump().values())
    return (
        None if prices.oil_a_litre is None else litres * prices.oil_a_litre,
        None if prices.clean_up_a_litre is None else litres * prices.clean_up_a_litre * factor,
    )


def _snapshot(slick: Slick) -> Snapshot:
    sample = slice(None, None, math.ceil(len(slick.state) / DRAWN_PARTICLES))
    state = slick.state[sample]
    return Snapshot(
        slick.hours,
        _places(slick.afloat_at[sample][state == FLOATING]),
        _places(slick.landed_at[sample][state == STRANDED]),
    )


def _places(array: Floats) -> list[Place]:
    return [(x, y) for x, y in array.round(1).tolist()]


def _view(water: Water, snapshots: list[Snapshot], *, is_channel: bool) -> View:
    places = np.array([(0, 0), *(p for s in snapshots for p in (*s.floating, *s.stranded))])
    reach = np.ptp(places, axis=0).max()
    margin = max(reach / 8, _LEAST_MARGIN_M)
    left, bottom = (places.min(axis=0) - margin).tolist()
    right, top = (places.max(axis=0) + margin).tolist()
    if is_channel:
        start, bottom, end, top = water.shape.bounds
        left, right = max(left, start), min(right, end)
    seen = shapely.intersection(water.shape, shapely.box(left, bottom, right, top))
    rings = rings_of(seen.simplify(reach / 1000))
    return View((left, bottom, right, top), [_places(ring) for ring in rings])
