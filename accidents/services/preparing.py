"""Checking a report and filling in what follows from it, before any write."""

from functools import lru_cache
from itertools import compress

from accidents import rules
from accidents.casework.carrying import end_outdated_toll
from accidents.casework.models import Closure
from accidents.choices import CaseState, Overloading
from accidents.models import Cause, Versioned
from accidents.report import Report
from accidents.search import index_text
from accidents.services.tolls import bound_totals
from accidents.text import clean_text


def prepare(report: Report) -> None:
    """Raise `InvalidReportError`, or make the report ready to store."""
    for row in report.rows:
        _tidy_text(row)
    bound_totals(report)
    if findings := rules.errors(report):
        raise rules.InvalidReportError(findings)

    accident = report.accident
    for position, vessel in enumerate(report.vessels, start=1):
        vessel.position = position
    _share_weights(report)
    if accident.upazila and not accident.district_id:
        accident.district = accident.upazila.district
    if accident.route:
        accident.route_class = accident.route.route_class
    accident.overloading = _overloading(report)
    if accident.case_state or report.case_file:
        accident.case_state = CaseState.CLOSED if report.of(Closure) else CaseState.OPEN
        end_outdated_toll(report)
    accident.search_text = _search_text(report)
    report.is_prepared = True


def _tidy_text(row: Versioned) -> None:
    values = row.__dict__
    for name, value in compress(values.items(), values.values()):
        if isinstance(value, str):
            # Browsers send line breaks as CRLF; left so, an untouched text would look changed.
            values[name] = clean_text(str(value).replace("\r\n", "\n"))


def _share_weights(report: Report) -> None:
    causes = report.causes
    total = sum(entry.stated_weight or 1 for entry in causes)
    for entry in causes:
        entry.weight = (entry.stated_weight or 1) / total


def _overloading(report: Report) -> str:
    if any(entry.cause.code == Cause.OVERLOADING for entry in report.causes):
        return Overloading.OVERLOADED
    on_board, capacity = report.accident.persons_on_board, report.accident.licensed_capacity
    if on_board is None or capacity is None:
        return ""
    return Overloading.OVERLOADED if on_board > capacity else Overloading.WITHIN_CAPACITY


def _search_text(report: Report) -> str:
    """Everybody searches this text, so it holds no personal field."""
    accident = report.accident
    words = [accident.number, accident.source_ref, accident.place, accident.river]
    words += [accident.landmark, accident.type_as_recorded, accident.route_as_recorded]
    words.append(accident.cause_as_recorded)
    for vessel in report.vessels:
        words += [vessel.name, vessel.registration_number, vessel.call_sign]
    areas = filter(None, (accident.district, accident.upazila, accident.named_river))
    return " ".join([index_text(words), *(_names(a.name, a.name_bn, a.other_names) for a in areas)])


@lru_cache(maxsize=1000)
def _names(*names: str) -> str:
    """Thousands of accidents share each district, upazila and river."""
    return index_text(names)
