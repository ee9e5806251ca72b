"""Rectangular ships on straight tracks, tested for touching. It knows none of the formulas."""

import numpy as np

KNOT = 1852 / 3600
YEAR = 365 * 86400


def draw_offsets(random, lanes, count):
    lane = random.choice(len(lanes), count, p=[each.get("share", 1) for each in lanes])
    offsets = np.empty(count)
    for index, each in enumerate(lanes):
        mean, sd = each["mean_m"], each["sd_m"]
        flat = random.uniform(mean - sd * 3**0.5, mean + sd * 3**0.5, count)
        drawn = flat if each.get("shape") == "uniform" else random.normal(mean, sd, count)
        offsets[lane == index] = drawn[lane == index]
    return offsets


def sail(random, ship, ships_a_year, lanes, bearing_deg, years):
    """Ships that pass abeam of the origin at random moments, each on its own track."""
    count = int(ships_a_year * years)
    angle = np.radians(bearing_deg)
    ahead = np.array([np.sin(angle), np.cos(angle)])
    starboard = np.array([np.cos(angle), -np.sin(angle)])
    speeds = random.normal(ship["speed_kn"], ship.get("speed_sd_kn", 0), count) * KNOT
    return {
        "time": np.sort(random.uniform(0, years * YEAR, count)),
        "abeam": draw_offsets(random, lanes, count)[:, None] * starboard,
        "velocity": speeds[:, None] * ahead,
        "axes": [(ahead, ship["length_m"] / 2), (starboard, ship["breadth_m"] / 2)],
    }


def contacts(one, other, window_s=1000):
    """Where each pair of hulls that touch is at its deepest, by the separating-axis test."""
    first = np.searchsorted(other["time"], one["time"] - window_s)
    counts = np.searchsorted(other["time"], one["time"] + window_s) - first
    i = np.repeat(np.arange(len(counts)), counts)
    j = np.arange(len(i)) - np.repeat(counts.cumsum() - counts - first, counts)
    if one is other:
        i, j = i[i < j], j[i < j]
    lead = (one["time"][i] - other["time"][j])[:, None]
    apart = other["abeam"][j] + other["velocity"][j] * lead - one["abeam"][i]
    closing = other["velocity"][j] - one["velocity"][i]
    start, end = np.full(len(i), -1e12), np.full(len(i), 1e12)
    hulls = one["axes"] + other["axes"]
    for axis, _half in hulls:
        reach = sum(half * abs(side @ axis) for side, half in hulls)
        rate = closing @ axis
        rate[abs(rate) < 1e-9] = 1e-9
        times = (-reach - apart @ axis) / rate, (reach - apart @ axis) / rate
        start, end = np.maximum(start, np.minimum(*times)), np.minimum(end, np.maximum(*times))
    places = one["abeam"][i] + one["velocity"][i] * ((start + end) / 2)[:, None]
    return places[start < end]


def on_leg(places, length_m):
    """How many lie on a leg that runs north through the origin."""
    return int((abs(places[:, 1]) < length_m / 2).sum())
