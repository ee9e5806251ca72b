from collections.abc import Iterator, Mapping
from typing import IO, Any, cast

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop
from pydantic import Field

from analysis.engines.inputs import DataFile, Inputs
from analysis.engines.quantities import Quantity
from analysis.engines.traffic.ais.files import is_packed
from analysis.engines.traffic.ais.survey import Findings, Survey
from analysis.kinds.ais_traffic.blocks import cautions, present
from analysis.workbench.datafiles import open_data_file, store_data_file
from analysis.workbench.kind import Importer, Kind, Limits, Measure, Outcome, Page, Purpose
from analysis.workbench.names import Name, named

SUFFIXES = [".csv", ".txt", ".nmea", ".nm4", ".ais", ".log", ".zip", ".gz", ".zst", ".bz2", ".xz"]


class _Recording(Inputs):
    file: DataFile = Field(
        title=gettext_noop("AIS record"),
        description=gettext_noop(
            "NMEA sentences with their times, or CSV as MarineCadastre or the Danish Maritime "
            "Authority publish it. It may be gzipped, or a ZIP of several days."
        ),
    )


class RecordedSurvey(Survey, _Recording):
    """The order of the bases puts the file first in the editor."""


def calculate(survey: RecordedSurvey, seed: int) -> Outcome:
    from analysis.engines.traffic.ais.counting import count_traffic

    with open_data_file(survey.file) as file:
        found = count_traffic(cast("IO[bytes]", file), survey)
    passages = {name: sum(p.total for p in ways.values()) for name, ways in found.gates.items()}
    results = {
        "passages": sum(passages.values()) if passages else None,
        "ships": found.ships,
        "record_h": found.record_h,
        "rows_rejected": found.rows - found.rows_used,
        "rows": found.rows,
        "tracks": found.tracks,
        **{f"ships_a_year_at_{name}": found.a_year(count) for name, count in passages.items()},
    }
    return Outcome(results, found)


def measures(survey: RecordedSurvey) -> list[Measure]:
    at_gate = _("Ships a year: %(gate)s")
    return [
        Measure(
            "passages",
            _("Passages counted"),
            ",d",
            headline=bool(survey.gates),
            quantity=Quantity.COUNT,
        ),
        Measure("ships", _("Ships heard"), ",d", headline=True, quantity=Quantity.SHIPS),
        Measure("record_h", _("Hours of record"), ",.1f", headline=True, quantity=Quantity.HOURS),
        Measure("rows_rejected", _("Rows rejected"), ",d", headline=True, quantity=Quantity.COUNT),
        Measure("rows", _("Rows read"), ",d", quantity=Quantity.COUNT),
        Measure("tracks", _("Tracks"), ",d", quantity=Quantity.COUNT),
        *(
            Measure(
                f"ships_a_year_at_{gate.name}",
                at_gate % {"gate": gate.name},
                ",d",
                quantity=Quantity.SHIPS_A_YEAR,
            )
            for gate in survey.gates
        ),
    ]


def read_record(file: "File[bytes]", into: RecordedSurvey | None) -> RecordedSurvey:
    """Into an existing model, a new record keeps its gates."""
    stored = store_data_file(file)
    return into.model_copy(update={"file": stored}) if into else RecordedSurvey(file=stored)


def is_record(start: bytes) -> bool:
    text = start.replace(b"\0", b"").lower()
    return is_packed(start) or any(word in text for word in (b"mmsi", b"vdm,", b"vdo,"))


def run_actions(results: Mapping[str, float | None]) -> list[Page]:
    return [
        Page(_("Predict collisions from this traffic"), "analysis:ais-traffic:collisions"),
        Page(_("Predict sinkings over a pipeline"), "analysis:ais-traffic:sinkings"),
    ] * bool(results.get("passages"))


def names(data: Any) -> Iterator[Name]:
    return named(data, "gate", defined=["gates.*.name"])


KIND = Kind(
    key="ais-traffic",
    label=gettext_lazy("AIS traffic"),
    summary=gettext_lazy("Which ships pass, how fast and where, counted from an AIS record."),
    purpose=Purpose.FREQUENCY,
    inputs=RecordedSurvey,
    calculate=calculate,
    measures=measures,
    output=Findings,
    present=present,
    names=names,
    output_conditions=cautions,
    importers=[Importer(gettext_lazy("AIS record"), SUFFIXES, read_record, is_record, True)],
    run_actions=run_actions,
    limits=Limits(seconds=900),
)
