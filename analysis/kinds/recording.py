"""The AIS record that a model's traffic was counted from, and the doubts that pass from it."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from analysis.blocks import format_number
from analysis.engines.traffic.ais.survey import SHORT_RECORD_H, Findings
from analysis.engines.traffic.recording import Recording
from analysis.engines.traffic.ships import Flow

#: The share of faulty rows above which the counts are called into doubt.
MANY_FAULTS = 0.05
HARMLESS = {"other_message", "not_a_ship", "repeat"}


def recording_of(found: Findings, survey: str = "") -> Recording:
    faulty = sum(rows for reason, rows in found.rejected.items() if reason not in HARMLESS)
    counted = sum(way.total for ways in found.gates.values() for way in ways.values())
    lost = found.doubts.get("unjoined", 0)
    return Recording(
        record_h=found.record_h,
        silent_h=found.silent_h,
        faulty_share=faulty / found.rows,
        unjoined=lost if lost > MANY_FAULTS * counted else 0,
        survey=survey,
    )


def doubts_about(recording: Recording) -> Iterator[str]:
    if recording.record_h < SHORT_RECORD_H:
        yield _(
            "The record covers only %(hours)s h, which is less than two weeks. Its yearly "
            "figures take no account of the time of day, the tide or the season."
        ) % {"hours": format_number(recording.record_h, ",.1f")}
    if recording.silent_h:
        yield _("No ship was heard for %(hours)s h, which are left out of the record's length.") % {
            "hours": format_number(recording.silent_h, ",.1f")
        }
    if recording.faulty_share > MANY_FAULTS:
        sentence = _("%(share)s of the rows are faulty, so the traffic may be undercounted.")
        yield sentence % {"share": format_number(recording.faulty_share, ".0%")}
    if recording.unjoined:
        yield _("Passages that fell within a gap or a jump, and were not counted: %(count)s.") % {
            "count": format_number(recording.unjoined)
        }


def traffic_conditions(
    places: Iterable[str], traffic: Iterable[Flow], recording: Recording | None
) -> Iterator[str]:
    sailed = {flow.place for flow in traffic}
    if empty := "; ".join(name for name in places if name not in sailed):
        sentence = _(
            "No traffic is given for these places, so the results leave them out: %(names)s."
        )
        yield sentence % {"names": empty}
    if recording:
        yield from doubts_about(recording)
