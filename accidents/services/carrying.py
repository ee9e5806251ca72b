"""What one change to a stored report carries with it."""

import copy
from dataclasses import dataclass
from typing import Self

from accidents.casework import carrying as case
from accidents.models import Accident
from accidents.report import Report
from accidents.services.tolls import Listed, move_totals


@dataclass(frozen=True)
class Before:
    """What `carry_over` needs of a stored report. Take it before changing the report in memory."""

    accident: Accident
    people: list[Listed]
    case_file: case.CaseBefore

    @classmethod
    def of(cls, stored: Report) -> Self:
        people = [Listed(person.pk, person.name, person.outcome) for person in stored.people]
        return cls(copy.copy(stored.accident), people, case.CaseBefore.of(stored))


def carry_over(report: Report, before: Before) -> None:
    """Change what depended on a value that the caller has changed, unless they changed it too."""
    accident, stored = report.accident, before.accident
    report.join_links()
    case.keep_with_replacements(report, before.case_file)
    case.follow_answers(report, before.case_file)
    case.adopt_official_toll(report, before.case_file)
    move_totals(report, stored, before.people)
    is_rerouted = accident.route_id not in (None, stored.route_id)
    if is_rerouted and accident.route_class == stored.route_class:
        accident.route_class = ""  # `prepare` takes the new route's
