"""Ships sinking over a structure after a head-on collision: Mulyadi et al. (2013), eq. 2-11."""

from collections.abc import Sequence

import numpy as np

from analysis.engines.errors import InputError
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.traffic.lateral import Floats, share_below
from analysis.engines.traffic.ships import Lane, lanes_by_way
from analysis.engines.traffic.streams import Stream, meetings_a_metre, streams_of
from analysis.engines.traffic.structure import ClassResult, Sinkings, Structure, Zone, ZoneResult

#: A ship's domain reaches this many of its lengths ahead.
DOMAIN_LENGTHS = 3


def predict_sinkings(structure: Structure) -> Sinkings:
    """The sinkings a year over a pipeline, cable or bridge, by zone and ship class."""
    streams, lanes = streams_of(structure.classes, structure.traffic), lanes_by_way(structure.lanes)
    sinks = structure.causation_probability * structure.foundering_probability
    zones = {}
    for zone in structure.zones:
        subject, meeting = streams[zone.name, "forward"], streams[zone.name, "back"]
        critical_m = _critical_length_m(zone, subject, meeting, structure.critical_time_s)
        if (critical_m > structure.fairway_length_m).any():
            message = _("The fairway cannot be shorter than a zone's critical length.")
            raise InputError(message, "fairway_length_m")
        forward = _share_inside(zone, zone.forward_share, lanes[zone.name, "forward"], 1)
        back = _share_inside(zone, zone.back_share, lanes[zone.name, "back"], -1)
        breadths_m = subject.breadth_m[:, None] + meeting.breadth_m
        abreast = np.minimum(breadths_m / zone.encounter_width_m, 1)
        unscaled = critical_m * meetings_a_metre(subject, meeting) * forward * back * abreast
        by_class = (unscaled * critical_m / structure.fairway_length_m).sum(axis=1)
        zones[zone.name] = ZoneResult(
            critical_length_m=float(critical_m.max()) if critical_m.size else None,
            forward_share=forward,
            back_share=back,
            candidates=float(by_class.sum()),
            sinking_frequency=float(by_class.sum()) * sinks,
            unscaled_sinking_frequency=float(unscaled.sum()) * sinks,
            classes={
                structure.classes[row].name: ClassResult(candidates, candidates * sinks)
                for row, candidates in zip(subject.index.tolist(), by_class.tolist(), strict=True)
            },
        )
    return Sinkings(zones)


def _critical_length_m(zone: Zone, subject: Stream, meeting: Stream, time_s: float) -> Floats:
    closing_m = (subject.speed_m_s[:, None] + meeting.speed_m_s) * time_s
    if zone.exposed_length_m is not None:
        return np.full(closing_m.shape, zone.exposed_length_m)
    return subject.length_m[:, None] + (1 + DOMAIN_LENGTHS) * meeting.length_m + closing_m


def _share_inside(zone: Zone, given: float | None, lanes: Sequence[Lane], side: int) -> float:
    """Equations 4 and 5. `side` is -1 for ships sailing back, whose starboard is the other."""
    if given is not None:
        return given
    edges_m = side * zone.encounter_middle_m + np.array([-0.5, 0.5]) * zone.encounter_width_m
    low, high = share_below(lanes, edges_m)
    return float(high - low)
