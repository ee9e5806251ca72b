"""What the press list's own words say of its other vessels and its tolls.

It is added to the stored records, so that it also reaches a register that an earlier release set
up. Whatever somebody has changed there is left alone.
"""

from accidents.choices import Action, Status
from accidents.models import Accident, InvolvedVessel, VesselType
from accidents.report import Report
from accidents.services.bulk_revising import open_drafts, revise_many
from accidents.text import search_key
from noupath.bundled import read_table
from noupath.installation import not_yet_installed

_TABLE = "press-accidents.csv"


def add_press_details() -> None:
    if not not_yet_installed("details", [_TABLE], key=str):
        return
    rows = {
        str(number): row
        for number, row in enumerate(read_table(_TABLE), start=1)
        if row["other_vessel_type"] or row["at_least"]
    }
    stored = Accident.objects.filter(
        source__slug="press", source_ref__in=rows, status=Status.ACCEPTED
    )
    drafts = open_drafts(list(stored.values_list("pk", flat=True))).values()
    types = {search_key(name): t for t in VesselType.objects.all() for name in t.all_names}
    for draft in drafts:
        _add(draft.report, rows[draft.report.accident.source_ref], types)
    revise_many(drafts, by=None, action=Action.EDITED, reason=_TABLE)


def _add(report: Report, row: dict[str, str], types: dict[str, VesselType]) -> None:
    if (toll := row["at_least"]) and getattr(report.accident, toll) == int(row[toll]):
        setattr(report.accident, f"{toll}_at_least", True)
    for part in report.parts:
        if not isinstance(part, InvolvedVessel) or part.position == 1:
            continue
        if part.name == row["other_vessel"] and not part.vessel_type_id:
            part.vessel_type = types.get(search_key(row["other_vessel_type"]))
            part.type_as_recorded = part.type_as_recorded or row["other_vessel_type"]
