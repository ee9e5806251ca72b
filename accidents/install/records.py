"""The real accidents that ship with Noupath: the thesis's groundings and the press list."""

import datetime
from itertools import groupby
from operator import itemgetter

from accidents import services
from accidents.choices import AccidentType
from accidents.dates import PartialDate
from accidents.models import (
    Accident,
    AccidentCause,
    Cause,
    District,
    InvolvedVessel,
    Source,
    VesselType,
)
from accidents.places.deriving import Deriver
from accidents.report import Report
from accidents.text import search_key
from noupath.bundled import read_table
from noupath.installation import not_yet_installed


def install_records() -> None:
    readers = {"grounding-accidents.csv": _groundings, "press-accidents.csv": _press}
    for table in not_yet_installed("records", readers, key=str):
        reports, deriver = readers[table](read_table(table)), Deriver()
        for report in reports:
            deriver.fill(report.accident)
        services.create_many(reports, by=None, reason=table)


def _groundings(rows: list[dict[str, str]]) -> list[Report]:
    source = Source.objects.get(slug="quraishi-2019")
    causes = {code: cause for cause in Cause.objects.all() for code in cause.all_codes}
    reports = []
    for (ref, date, vessel), weights in groupby(rows, itemgetter("accident", "date", "vessel")):
        accident = Accident(source=source, source_ref=ref, type=AccidentType.GROUNDING)
        accident.date = PartialDate.fromisoformat(date)
        coded = [
            AccidentCause(cause=causes[row["basic_event"]], stated_weight=float(row["weight"]))
            for row in weights
        ]
        reports.append(Report(accident, [InvolvedVessel(name=vessel), *coded]))
    return reports


def _press(rows: list[dict[str, str]]) -> list[Report]:
    source = Source.objects.get(slug="press")
    districts = {search_key(name): d for d in District.objects.all() for name in d.all_names}
    types = {search_key(name): t for t in VesselType.objects.all() for name in t.all_names}
    reports = []
    for number, row in enumerate(rows, start=1):
        counts = ("deaths", "missing", "injured", "persons_on_board")
        accident = Accident(
            source=source,
            source_ref=str(number),
            time=datetime.time.fromisoformat(row["time"]) if row["time"] else None,
            type=row["accident_type"] if row["accident_type"] in AccidentType.values else "other",
            type_as_recorded=row["accident_type"],
            district=districts[search_key(row["district"])] if row["district"] else None,
            cause_as_recorded=row["stated_cause"],
            source_urls=row["source_url"],
            **{name: row[name] for name in ("river", "place", "toll_stage", "notes")},
            **{name: int(row[name]) if row[name] else None for name in counts},
        )
        accident.date = PartialDate.fromisoformat(row["date"])
        first = InvolvedVessel(
            name=row["vessel"],
            vessel_type=types[search_key(row["vessel_type"])],
            type_as_recorded=row["vessel_type"],
        )
        others = [InvolvedVessel(name=row["other_vessel"])] if row["other_vessel"] else []
        reports.append(Report(accident, [first, *others]))
    return reports
