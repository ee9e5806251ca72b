"""The F-N curve: how often an accident kills N people or more."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

from django.db.models import Count
from django.utils.translation import gettext as _

from analysis.blocks import format_number
from analysis.exposure.models import Criterion
from analysis.inference.results import Untested
from analysis.inference.timeline import Timeline, span

Point = tuple[int, float]
_DEATHS_QUOTED = 10


@dataclass(frozen=True)
class CriterionLine:
    name: str
    points: list[Point]
    is_exceeded: bool


@dataclass(frozen=True)
class FnCurve:
    #: For each toll that occurred: the accidents a year with that many deaths or more.
    points: list[Point]
    years: int
    period: str
    #: Accidents whose toll is not known. They could only raise the curve.
    unknown: int
    criteria: list[CriterionLine]

    @property
    def sentence(self) -> str:
        deaths = min(_DEATHS_QUOTED, self.points[-1][0])
        frequency = next(frequency for toll, frequency in self.points if toll >= deaths)
        sentences = [
            _("In %(period)s, accidents that killed %(deaths)s or more averaged %(rate)s a year.")
            % {
                "period": self.period,
                "deaths": format_number(deaths),
                "rate": format_number(frequency, ",.2f"),
            }
        ]
        for line in self.criteria:
            sentence = (
                _("The curve goes above the line “%(name)s”.")
                if line.is_exceeded
                else _("The curve stays within the line “%(name)s”.")
            )
            sentences.append(sentence % {"name": line.name})
        if self.unknown:
            sentences.append(
                _("Accidents left out because their toll is not known: %(number)s.")
                % {"number": format_number(self.unknown)}
            )
        return " ".join(sentences)


def fn_curve(timeline: Timeline) -> FnCurve | Untested:
    if timeline.rate_refusal:
        return Untested(timeline.rate_refusal)
    years = timeline.complete_years
    accidents = timeline.complete_accidents().order_by()
    by_toll = Counter(dict(accidents.values_list("deaths").annotate(n=Count("*"))))
    tolls = sorted((toll for toll in by_toll if toll), reverse=True)
    if not tolls:
        return Untested(
            _("No death is recorded in a fully counted year, so there is no F-N curve.")
        )
    at_least = accumulate(by_toll[toll] for toll in tolls)
    points = [(toll, n / len(years)) for toll, n in zip(tolls, at_least, strict=True)][::-1]
    criteria = [_line(criterion, points) for criterion in Criterion.objects.all()]
    return FnCurve(points, len(years), span(years), by_toll[None], criteria)


def _line(criterion: Criterion, curve: list[Point]) -> CriterionLine:
    ends = [1, max(curve[-1][0], criterion.deaths, _DEATHS_QUOTED)]
    return CriterionLine(
        str(criterion),
        [(deaths, criterion.limit_at(deaths)) for deaths in ends],
        is_exceeded=any(frequency > criterion.limit_at(toll) for toll, frequency in curve),
    )
