"""What a report must satisfy (errors), and what is merely unlikely (warnings)."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.validators import MaxLengthValidator, MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accidents.casework import rules as case_rules
from accidents.choices import Outcome
from accidents.geography import is_in_bangladesh
from accidents.models import Accident, InvolvedVessel, Person, Versioned, WitnessStatement
from accidents.models.fields import validate_finite
from accidents.report import Report
from accidents.search import spoken_words

MAX_VESSELS = 20
MAX_PEOPLE = 2000
#: Lets three causes be typed as 0.33 each.
WEIGHT_TOLERANCE = 0.0101
TOTAL_OF_OUTCOME = {Outcome.DEAD: "deaths", Outcome.MISSING: "missing", Outcome.INJURED: "injured"}
_PAST_DATES = {Accident: "reported_on", Person: "date_of_death", WitnessStatement: "given_on"}


@dataclass(frozen=True)
class Finding:
    """A sentence about one field of one row."""

    row: Versioned
    field: str
    message: str

    def __str__(self) -> str:
        if self.field == NON_FIELD_ERRORS:
            return self.message
        label = getattr(self.row._meta.get_field(self.field), "verbose_name", self.field)
        return f"{capfirst(label)}: {self.message}"


class InvalidReportError(ValidationError):
    """`findings` says which row and field each message belongs beside."""

    def __init__(self, findings: list[Finding]) -> None:
        super().__init__([str(finding) for finding in findings])
        self.findings = findings


def errors(report: Report) -> list[Finding]:
    """Find every error, without a query where the report's reference objects are loaded."""
    if found := [finding for row in report.rows for finding in _field_errors(row)]:
        return found
    return [
        *(finding for row in report.rows for finding in _row_errors(row)),
        *_size_errors(report),
        *_people_errors(report),
        *_place_errors(report),
        *_cause_errors(report),
        *_future_errors(report),
        *(Finding(*fault) for fault in case_rules.errors(report)),
    ]


def warnings(report: Report) -> list[Finding]:
    return [
        *_place_warnings(report),
        *_toll_warnings(report),
        *_name_warnings(report),
        *_vessel_warnings(report),
        *_date_warnings(report),
        *(Finding(*fault) for fault in case_rules.warnings(report)),
    ]


def no_room_for(report: Report, model: type[Versioned], more: int = 1) -> str:
    """Why the report cannot take more parts of a kind, or "" if it can."""
    if model is InvolvedVessel and len(report.vessels) + more > MAX_VESSELS:
        return _("An accident can have at most %(limit)d vessels.") % {"limit": MAX_VESSELS}
    if model is Person and len(report.people) + more > MAX_PEOPLE:
        return _("An accident can name at most %(limit)d people.") % {"limit": MAX_PEOPLE}
    return ""


@cache
def _checked_fields(model: type[Versioned]) -> list[tuple[str, Any, Callable[[Any], bool]]]:
    return [
        (field.attname, field, _quick_test(field))
        for field in model._meta.concrete_fields
        if field.editable and not field.is_relation and not field.primary_key
    ]


def _quick_test(field: models.Field[Any, Any]) -> Callable[[Any], bool]:
    """True only of a value that is surely valid. Running validators is most of an import's work."""
    validators = [each for each in field.validators if each is not validate_finite]
    limits = {type(each): getattr(each, "limit_value", None) for each in validators}
    if field.choices:
        return {value for value, _label in field.flatchoices}.__contains__
    if limits.keys() == {MinValueValidator, MaxValueValidator} and len(validators) == 2:
        least, most = limits[MinValueValidator], limits[MaxValueValidator]
        return lambda number: least <= number <= most
    if limits.keys() == {MaxLengthValidator} and len(validators) == 1:
        longest = field.max_length or 0
        return lambda text: len(text) <= longest and "\0" not in text
    return lambda value: type(value) is bool


def _field_errors(row: Versioned) -> Iterator[Finding]:
    # Model.clean_fields() visits every empty field and queries each link: too slow for an import.
    values = row.__dict__
    for name, field, is_surely_valid in _checked_fields(type(row)):
        if (value := values[name]) is None or value == "":
            if not field.blank:
                yield Finding(row, field.name, _("This is required."))
        elif not is_surely_valid(value) and (message := _fault(field, value)):
            yield Finding(row, field.name, message)


def _fault(field: models.Field[Any, Any], value: Any) -> str:
    if field.choices:
        return _("“%(value)s” is not one of the choices.") % {"value": value}
    if isinstance(value, str) and "\0" in value:
        return _("Null characters are not allowed.")
    try:
        field.run_validators(value)
    except ValidationError as error:
        return error.messages[0]
    return ""


def _row_errors(row: Versioned) -> Iterator[Finding]:
    try:
        row.clean()
    except ValidationError as error:
        for field, messages in error.message_dict.items():
            yield Finding(row, field, " ".join(messages))


def _size_errors(report: Report) -> Iterator[Finding]:
    for model in (InvolvedVessel, Person):
        if message := no_room_for(report, model, more=0):
            yield Finding(report.accident, NON_FIELD_ERRORS, message)


def _people_errors(report: Report) -> Iterator[Finding]:
    accident, people, vessels = report.accident, report.people, report.vessels
    if not people:
        return
    named = Counter(person.outcome for person in people)
    for outcome, field in TOTAL_OF_OUTCOME.items():
        total = getattr(accident, field)
        if total is not None and named[outcome] > total:
            message = _("The total is %(total)d, but the list of people has %(named)d.")
            yield Finding(accident, field, message % {"total": total, "named": named[outcome]})
    for person in people:
        if person.aboard and person.aboard not in vessels:
            yield Finding(person, "aboard", _("That vessel is not part of this accident."))
        if person.date_of_death and person.date_of_death < accident.date.earliest:
            yield Finding(person, "date_of_death", _("This is before the accident."))


def _place_errors(report: Report) -> Iterator[Finding]:
    """Not in `clean()`, which a form calls before a derived upazila has followed its district."""
    accident, upazila = report.accident, report.accident.upazila
    if upazila and accident.district_id not in (None, upazila.district_id):
        message = _("%(upazila)s is in the district of %(district)s.")
        details = {"upazila": upazila, "district": upazila.district}
        yield Finding(accident, "upazila", message % details)


def _cause_errors(report: Report) -> Iterator[Finding]:
    seen = set()
    for entry in report.causes:
        if entry.cause_id in seen:
            yield Finding(entry, "cause", _("%(cause)s is listed twice.") % {"cause": entry.cause})
        seen.add(entry.cause_id)
    stated = [entry.stated_weight for entry in report.causes if entry.stated_weight is not None]
    if not stated:
        return
    if unweighted := [entry for entry in report.causes if entry.stated_weight is None]:
        yield Finding(unweighted[0], "stated_weight", _("Give every cause a weight, or none."))
    elif abs(sum(stated) - 1) > WEIGHT_TOLERANCE:
        message = _("The weights add up to %(sum)g. They must add up to 1.") % {"sum": sum(stated)}
        yield Finding(report.causes[0], "stated_weight", message)


def _future_errors(report: Report) -> Iterator[Finding]:
    for row in report.rows:
        name = _PAST_DATES.get(type(row))
        if name and (date := getattr(row, name)) and date > timezone.localdate():
            yield Finding(row, name, _("This date cannot be in the future."))


def _place_warnings(report: Report) -> Iterator[Finding]:
    accident = report.accident
    latitude, longitude = accident.latitude, accident.longitude
    if latitude is not None and longitude is not None and not is_in_bangladesh(latitude, longitude):
        yield Finding(accident, "latitude", _("This position is outside Bangladesh."))


def _toll_warnings(report: Report) -> Iterator[Finding]:
    accident = report.accident
    victims = sum(getattr(accident, field) or 0 for field in TOTAL_OF_OUTCOME.values())
    if accident.persons_on_board is not None and victims > accident.persons_on_board:
        message = _("The dead, missing and injured (%(victims)d) outnumber those on board.")
        yield Finding(accident, "persons_on_board", message % {"victims": victims})


def _name_warnings(report: Report) -> Iterator[Finding]:
    """Two people may share a name, so this is no error."""
    first_listed: dict[tuple[str, ...], Person] = {}
    for person in report.people:
        if person.outcome and (name := spoken_words(person.name)):
            other = first_listed.setdefault(name, person)
            if other.outcome != person.outcome:
                message = _(
                    "This name is on the list twice, as “%(first)s” and as “%(second)s”. "
                    "If it is one person, remove one entry and check the totals."
                )
                first, second = (Outcome(each.outcome).label for each in (other, person))
                yield Finding(person, "name", message % {"first": first, "second": second})


def _date_warnings(report: Report) -> Iterator[Finding]:
    for row in report.rows:
        name = _PAST_DATES.get(type(row))
        if name and (date := getattr(row, name)) and date < report.accident.date.earliest:
            yield Finding(row, name, _("This is before the accident."))


def _vessel_warnings(report: Report) -> Iterator[Finding]:
    for vessel in report.vessels:
        if vessel.year_built and vessel.year_built > report.accident.year:
            yield Finding(vessel, "year_built", _("This is after the accident."))
        if vessel.length_m and vessel.breadth_m and vessel.breadth_m > vessel.length_m:
            yield Finding(vessel, "breadth_m", _("The vessel is broader than it is long."))
