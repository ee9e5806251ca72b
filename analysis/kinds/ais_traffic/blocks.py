"""What an AIS record showed: its faults, its tracks, and the traffic at each gate."""

import math

from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import (
    Block,
    Column,
    Heading,
    Map,
    Marker,
    Note,
    Table,
    Track,
    colours,
    format_number,
)
from analysis.engines.traffic.ais.modelling import class_name
from analysis.engines.traffic.ais.survey import DEGREE_M, REASONS, Findings, Gate, Survey
from analysis.engines.traffic.ships import WAYS
from analysis.kinds.ais_traffic.lateral import lateral_blocks
from analysis.kinds.recording import doubts_about, recording_of

#: Of the stroke that shows which way is forward, as a share of its gate's width.
FLAG_LENGTH = 0.25
DOUBTS = {
    "gaps": gettext_lazy("Gaps in a track, which were not joined"),
    "jumps": gettext_lazy("Jumps in a track, which were not joined"),
    "no_speed": gettext_lazy("Speeds “not available” or too high, so taken from the positions"),
    "unjoined": gettext_lazy("Passages within a gap or a jump, which were not counted"),
    "too_slow": gettext_lazy("Passages too slow to count"),
}


def present(survey: Survey, found: Findings) -> list[Block]:
    blocks: list[Block] = []
    if not survey.gates:
        blocks.append(Note(_("To count traffic, edit this model and add a gate.")))
    blocks += [_rows(found), _doubts(found)]
    if found.sample_tracks or survey.gates:
        blocks.append(_map(survey, found))
    if found.busiest:
        blocks.append(_busiest(found))
    for gate in survey.gates:
        blocks.append(Heading(gate.name))
        if any(passages.counts for passages in found.gates[gate.name].values()):
            blocks += [_traffic(gate, found), *lateral_blocks(gate, found.gates[gate.name])]
        else:
            text = _("No ship crossed this gate. Check its latitudes and longitudes.")
            blocks.append(Note(text, warning=True))
    if found.classes:
        blocks += [Heading(_("Ship classes")), _classes(found)]
    return blocks


def cautions(found: Findings) -> list[str]:
    return list(doubts_about(recording_of(found)))


def _map(survey: Survey, found: Findings) -> Map:
    tracks = [Track(points, colour=colours.BLUES[3], width=0.7) for points in found.sample_tracks]
    markers = [
        Marker((x, y), format_number(number), labelled=True)
        for number, (x, y, _ships) in enumerate(found.busiest, 1)
    ]
    for gate in survey.gates:
        port = gate.port_longitude, gate.port_latitude
        x, y = gate.starboard_longitude, gate.starboard_latitude
        (east_m, north_m), reach = gate.span_m, FLAG_LENGTH / DEGREE_M
        flag = x - reach * north_m / math.cos(math.radians(y)), y + reach * east_m
        tracks.append(Track([port, (x, y), flag], gate.name, colours.ACCENT, 2.5))
        markers.append(Marker(flag, gate.name, labelled=True))
    return Map(
        _("Tracks and gates") if survey.gates else _("Tracks and the busiest places"),
        markers=markers,
        tracks=tracks,
        marker_label=_("The forward side of a gate") if survey.gates else _("A busy place"),
        note=_("A sample of the tracks is drawn. Craft that carry no AIS are not seen at all."),
    )


def _busiest(found: Findings) -> Table:
    position = Column(_("Latitude"), ".2f"), Column(_("Longitude"), ".2f")
    return Table(
        _("The busiest places"),
        [Column(_("Place")), *position, Column(_("Ships under way"), ",d")],
        [[format_number(n), y, x, ships] for n, (x, y, ships) in enumerate(found.busiest, 1)],
    )


def _traffic(gate: Gate, found: Findings) -> Table:
    counts = [{c.ship_class: c.passages for c in found.gates[gate.name][w].counts} for w in WAYS]

    def cells(forward: int, back: int) -> list[float]:
        return [forward, back, found.a_year(forward), found.a_year(back)]

    return Table(
        _("Traffic at %(gate)s") % {"gate": gate.name},
        [
            Column(_("Ship class")),
            Column(_("Counted, forward"), ",d"),
            Column(_("Counted, back"), ",d"),
            Column(_("A year, forward"), ",d"),
            Column(_("A year, back"), ",d"),
        ],
        [
            [class_name(seen, _), *cells(*(way.get(index, 0) for way in counts))]
            for index, seen in enumerate(found.classes)
            if any(index in way for way in counts)
        ],
        total=[_("All"), *cells(*(sum(way.values()) for way in counts))],
        note=_("The gate is %(width)s m wide, and forward is a bearing of %(bearing)s°.")
        % {"width": format_number(gate.width_m), "bearing": format_number(gate.bearing_deg)},
    )


def _classes(found: Findings) -> Table:
    labels = _("Length (m)"), _("Breadth (m)"), _("Speed (kn)"), _("Spread of speed (kn)")
    return Table(
        _("Mean size and speed at the gates"),
        [Column(_("Ship class")), *(Column(label, ".1f") for label in labels)],
        [
            [class_name(seen, _), seen.length_m, seen.breadth_m, seen.speed_kn, seen.speed_sd_kn]
            for seen in found.classes
        ],
    )


def _rows(found: Findings) -> Table:
    fates = {_("Used"): found.rows_used}
    fates |= {_(REASONS[reason]): rows for reason, rows in found.rejected.items()}
    first, last = (formats.date_format(at, "DATETIME_FORMAT") for at in (found.first, found.last))
    return Table(
        _("What became of each row"),
        [Column(_("Used, or why not")), Column(_("Rows"), ",d"), Column(_("Share"), ".1%")],
        [[label, rows, rows / found.rows] for label, rows in fates.items()],
        total=[_("All"), found.rows, 1],
        note=_("From %(first)s to %(last)s, UTC.") % {"first": first, "last": last},
    )


def _doubts(found: Findings) -> Table:
    return Table(
        _("Faults among the rows that were used"),
        [Column(_("Fault")), Column(_("Times"), ",d")],
        [[str(label), found.doubts.get(key, 0)] for key, label in DOUBTS.items()],
    )
