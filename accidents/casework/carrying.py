"""What a change to a report carries with it in the case file, whichever door it came through."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Self

from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext as _

from accidents import rules
from accidents.casework.choices import Standing
from accidents.casework.models import Answer, SituationReport, TollEntry
from accidents.models import Accident, Attachment, Part
from accidents.parts import identity, linked, links_of
from accidents.report import Report
from accidents.sections import IN_CASE_FILE, QUALIFIERS, is_answered

#: What tells namesakes apart, of the fields that every sender knows.
_MARKS = ("outcome", "gender", "address", "telephone")


@dataclass(frozen=True)
class CaseBefore:
    """What is needed of a stored report. Take it before changing the report in memory."""

    parts: list[Part]
    #: The official entry's identity and figures.
    official: Hashable
    answers: set[Hashable]
    issued: Counter[Hashable]

    @classmethod
    def of(cls, stored: Report) -> Self:
        official = next(map(_statement, _official(stored)), None)
        answers = set(map(identity, stored.of(Answer)))
        issued = Counter(map(identity, stored.of(SituationReport)))
        return cls(list(stored.parts), official, answers, issued)


def keep_with_replacements(report: Report, before: CaseBefore) -> None:
    """A list may be replaced by a sender that knows nothing of the case file.

    Each new row then takes over what the case file held of the removed row of the same name.
    """
    kept = {(type(part), part.pk) for part in report.parts}
    gone = [part for part in before.parts if (type(part), part.pk) not in kept]
    heirs = dict(_hand_over(gone, report)) if gone else {}
    for part in report.case_file:
        for name, model in links_of(type(part)).items():
            key = (model, vars(part)[f"{name}_id"])
            if key in heirs:
                setattr(part, name, heirs[key])
            elif model is Attachment and key[1] and key not in kept:
                setattr(part, name, None)
    if before.issued - Counter(map(identity, report.of(SituationReport))):
        message = _("A situation report that was issued cannot be changed. Issue another.")
        raise rules.InvalidReportError([rules.Finding(report.accident, NON_FIELD_ERRORS, message)])


def _hand_over(gone: list[Part], report: Report) -> Iterator[tuple[tuple[type[Part], int], Part]]:
    new = defaultdict(list)
    for part in report.parts:
        if not part.pk:
            new[identity(part)].append(part)
    left = dict(enumerate(gone))
    for marks in (_MARKS, _MARKS[:1], ()):  # namesakes who agree in the most are paired first
        for at, old in list(left.items()):
            candidates = new[identity(old)]
            if heir := next((row for row in candidates if _agree(row, old, marks)), None):
                candidates.remove(heir)
                del left[at]
                for name in IN_CASE_FILE.get(type(old), ()):
                    if not is_answered(heir, name):
                        setattr(heir, name, getattr(old, name))
                yield (type(old), old.pk), heir


def _agree(one: Part, other: Part, names: tuple[str, ...]) -> bool:
    return all(vars(one).get(name) == vars(other).get(name) for name in names)


def adopt_official_toll(report: Report, before: CaseBefore) -> None:
    """An entry that has become official sets the totals that it states."""
    official = _official(report)
    fresh = [entry for entry in official if _statement(entry) != before.official]
    if len(fresh) != 1:
        return
    adopted = fresh[0]
    for name, value in _figures(adopted).items():
        setattr(report.accident, name, value)
    for entry in report.of(TollEntry):
        if entry is not adopted and entry.standing == Standing.OFFICIAL:
            entry.standing = Standing.SUPERSEDED


def end_outdated_toll(report: Report) -> None:
    """Once the totals have moved on, as when somebody is found, no entry states them."""
    official = _official(report)
    if len(official) == 1 and not states_totals(official[0], report.accident):
        official[0].standing = Standing.SUPERSEDED


def follow_answers(report: Report, before: CaseBefore) -> None:
    """A new answer sets its recommendation's status, unless a later one is on file."""
    answers = [
        answer
        for answer in report.of(Answer)
        if linked(answer, "recommendation") and answer.answered_on and answer.status
    ]
    latest = {id(a.recommendation): a for a in sorted(answers, key=lambda a: a.answered_on)}
    for answer in latest.values():
        if identity(answer) not in before.answers:
            answer.recommendation.status = answer.status


def states_totals(entry: TollEntry, accident: Accident) -> bool:
    return all(getattr(accident, name) == value for name, value in _figures(entry).items())


def _official(report: Report) -> list[TollEntry]:
    return [entry for entry in report.of(TollEntry) if entry.standing == Standing.OFFICIAL]


def _statement(entry: TollEntry) -> Hashable:
    return identity(entry), tuple(_figures(entry).items())


def _figures(entry: TollEntry) -> dict[str, Any]:
    names = [each for name in entry.stated for each in (name, *QUALIFIERS[name])]
    return {name: getattr(entry, name) for name in names}
