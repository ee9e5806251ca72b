"""The AIS record that a model's traffic was counted from, and the doubts that pass from it."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Self

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import ConfigDict, Field

from analysis.blocks import format_number
from analysis.engines.inputs import Hidden, Inputs, Unit
from analysis.engines.traffic.ais.survey import SHORT_RECORD_H, Findings
from analysis.engines.traffic.ships import Flow

#: The share of faulty rows above which the counts are called into doubt.
MANY_FAULTS = 0.05
HARMLESS = {"other_message", "not_a_ship", "repeat"}


class Recording(Inputs):
    model_config = ConfigDict(title=gettext_noop("An AIS record"))

    record_h: Annotated[float, Unit("h")] = Field(ge=0, title=gettext_noop("Hours of record"))
    silent_h: Annotated[float, Hidden()] = 0
    faulty_share: Annotated[float, Hidden()] = 0
    #: Passages that were not counted, if they are many.
    unjoined: Annotated[int, Hidden()] = 0
    #: A checksum of the file and its gates, by which the model that was made of them is found.
    survey: Annotated[str, Hidden()] = ""

    @classmethod
    def of(cls, found: Findings, survey: str = "") -> Self:
        faulty = sum(rows for reason, rows in found.rejected.items() if reason not in HARMLESS)
        counted = sum(way.total for ways in found.gates.values() for way in ways.values())
        lost = found.doubts.get("unjoined", 0)
        return cls(
            record_h=found.record_h,
            silent_h=found.silent_h,
            faulty_share=faulty / found.rows,
            unjoined=lost if lost > MANY_FAULTS * counted else 0,
            survey=survey,
        )

    def cautions(self) -> Iterator[str]:
        if self.record_h < SHORT_RECORD_H:
            yield _(
                "The record covers only %(hours)s h, which is less than two weeks. Its yearly "
                "figures take no account of the time of day, the tide or the season."
            ) % {"hours": format_number(self.record_h, ",.1f")}
        if self.silent_h:
            yield _(
                "No ship was heard for %(hours)s h, which are left out of the record's length."
            ) % {"hours": format_number(self.silent_h, ",.1f")}
        if self.faulty_share > MANY_FAULTS:
            sentence = _("%(share)s of the rows are faulty, so the traffic may be undercounted.")
            yield sentence % {"share": format_number(self.faulty_share, ".0%")}
        if self.unjoined:
            yield _(
                "Passages that fell within a gap or a jump, and were not counted: %(count)s."
            ) % {"count": format_number(self.unjoined)}


Recorded = Annotated[
    Recording | None,
    Field(
        title=gettext_noop("The traffic was counted from"),
        description=gettext_noop("The results carry the warnings of a short or faulty record."),
    ),
]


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
        yield from recording.cautions()
