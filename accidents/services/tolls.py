"""The rule that keeps the list of people and the totals in step, through every door.

A listed person whose outcome changes moves from one total to the other. A person who is only added
to the list, or taken off it, was counted in the total already. Where there is no total, the list
gives a lower bound, which then follows the list.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from accidents.choices import Outcome
from accidents.models import Accident, Person
from accidents.report import Report
from accidents.rules import TOTAL_OF_OUTCOME
from accidents.text import search_key


class Listed(NamedTuple):
    """A person as the stored list has them."""

    pk: int
    name: str
    outcome: str


def move_totals(report: Report, stored: Accident, listed: list[Listed]) -> None:
    """Carry a change of the list into the totals. A total that the caller has set is left alone."""
    accident, people = report.accident, report.people
    steps: Counter[str] = Counter()
    for was, now in _outcomes(listed, people):
        if was and now:
            steps[was] -= 1
            steps[now] += 1
    named_before = Counter(person.outcome for person in listed)
    named = Counter(person.outcome for person in people)
    for outcome, name in TOTAL_OF_OUTCOME.items():
        total = getattr(stored, name)
        if total is None or _figure(accident, name) != _figure(stored, name):
            continue
        if _is_bare_bound(stored, name) and total == named_before[outcome]:
            setattr(accident, name, named[outcome] or None)
        elif steps[outcome]:
            setattr(accident, name, max(total + steps[outcome], 0))


def bound_totals(report: Report) -> None:
    """Make a total that is unknown, or is only a lower bound, at least as large as its list."""
    accident = report.accident
    named = Counter(person.outcome for person in report.people)
    for outcome in named.keys() & TOTAL_OF_OUTCOME.keys():
        name = TOTAL_OF_OUTCOME[Outcome(outcome)]
        total, _is_approximate, is_at_least = _figure(accident, name)
        if total is None or (is_at_least and 0 <= total < named[outcome]):
            setattr(accident, name, named[outcome])
            setattr(accident, f"{name}_approximate", False)
            setattr(accident, f"{name}_at_least", True)
    for name in (*TOTAL_OF_OUTCOME.values(), "persons_on_board"):
        if getattr(accident, name) is None:
            setattr(accident, f"{name}_at_least", False)


def _outcomes(listed: list[Listed], people: list[Person]) -> Iterator[tuple[str, str]]:
    """Each person's outcome before and after. In a list that is replaced, the name says who is who.

    Namesakes whose outcome is unchanged are paired first.
    """
    left = {person.pk: person for person in listed}
    for person in people:
        if person.pk in left:
            yield left.pop(person.pk).outcome, person.outcome
    gone = Counter((search_key(person.name), person.outcome) for person in left.values())
    come = Counter((search_key(person.name), person.outcome) for person in people if not person.pk)
    earlier: dict[str, list[str]] = {}
    for name, outcome in (gone - come).elements():
        earlier.setdefault(name, []).append(outcome)
    for name, outcome in (come - gone).elements():
        if name and earlier.get(name):
            yield earlier[name].pop(), outcome


def _figure(accident: Accident, name: str) -> tuple[int | None, bool, bool]:
    values = vars(accident)
    return values[name], values[f"{name}_approximate"], values[f"{name}_at_least"]


def _is_bare_bound(accident: Accident, name: str) -> bool:
    return _figure(accident, name)[1:] == (False, True)
