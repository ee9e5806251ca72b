"""From the causes coded in the register to the probabilities of a tree's events."""

from collections import defaultdict
from dataclasses import dataclass, replace

from django.db.models import Count, Exists, OuterRef, QuerySet, Sum

from accidents.models import Accident, AccidentCause, Cause
from accidents.selection import Selection
from analysis import published
from analysis.engines.faulttree import FaultTree

# Past this many accidents, reading each one is slow and tells little more than their totals.
MOST_RESAMPLED = 2000


@dataclass(frozen=True)
class CauseEvidence:
    """The weight of each cause among one type's accidents over a period."""

    accident_type: str
    #: With its period filled in, and narrowed to the type.
    selection: Selection
    years: int
    #: The counted accidents with coded causes, and their weights by cause code.
    accidents: QuerySet[Accident]
    coded_accidents: int
    recorded_weights: dict[str, float]
    #: The published totals, where they stand in for the rows of 1981-2018. Otherwise empty.
    published_weights: dict[str, float]

    @property
    def weights(self) -> dict[str, float]:
        codes = self.published_weights | self.recorded_weights
        return {
            code: self.published_weights.get(code, 0) + self.recorded_weights.get(code, 0)
            for code in codes
        }

    @property
    def total_weight(self) -> float:
        """The number of accidents, since each weighs 1."""
        return self.coded_accidents + sum(self.published_weights.values())

    def event_weights(self, tree: FaultTree) -> dict[str, float]:
        weights = self.weights
        return {
            event.code: sum(weights.get(code, 0) for code in event.causes)
            for event in tree.events
            if event.causes
        }

    def probabilities(self, tree: FaultTree) -> dict[str, float]:
        """Quraishi's eq. 6.1: weight / (accidents x years). Needs `total_weight` above zero."""
        exposure = self.total_weight * self.years
        return {code: weight / exposure for code, weight in self.event_weights(tree).items()}

    def not_in_tree(self, tree: FaultTree) -> dict[str, float]:
        """Weight on causes that the tree lacks. It stays in the denominator."""
        mapped = {code for event in tree.events for code in event.causes}
        return {code: weight for code, weight in self.weights.items() if code not in mapped}

    def weights_by_accident(self) -> dict[int, dict[str, float]]:
        weights: dict[int, dict[str, float]] = defaultdict(dict)
        coded = AccidentCause.objects.filter(accident__in=self.accidents).order_by("accident", "pk")
        for accident, code, weight in coded.values_list("accident", "cause__code", "weight"):
            weights[accident][code] = weight
        return dict(weights)

    def samples(self) -> tuple[list[dict[str, float]], dict[str, float]]:
        """What an interval redraws: single accidents' weights, and the totals of all others."""
        if self.coded_accidents > MOST_RESAMPLED:
            return [], self.weights
        return list(self.weights_by_accident().values()), self.published_weights


def cause_evidence(
    accident_type: str,
    selection: Selection | None = None,
    *,
    use_published: bool = True,
    until: int | None = None,
) -> CauseEvidence:
    """Gather the weights for one accident type.

    An open period starts in 1981 and ends with the later of 2018 and the last coded accident,
    looking no further than the year `until`.
    """
    of_type = (selection or Selection()).narrowed("type", accident_type)
    first, last = _period(of_type, until)
    chosen = replace(of_type, first_year=first, last_year=last)
    totals = published.published_cause_weights(accident_type)
    if not (use_published and _takes_in_the_published(chosen)):
        totals = {}
    accidents = chosen.accidents().order_by()
    if totals:
        accidents = accidents.exclude(year__range=(published.FIRST_YEAR, published.LAST_YEAR))
    weights = cause_weights(accidents)
    return CauseEvidence(
        accident_type=accident_type,
        selection=chosen,
        years=last - first + 1,
        accidents=_coded(accidents),
        coded_accidents=round(sum(weight.weight for weight in weights)),
        recorded_weights={weight.cause.code: weight.weight for weight in weights},
        published_weights=totals,
    )


@dataclass(frozen=True)
class CauseWeight:
    cause: Cause
    weight: float
    accidents: int


def cause_weights(accidents: QuerySet[Accident]) -> list[CauseWeight]:
    """Each cause's summed weight and number of accidents, the heaviest first."""
    causes = Cause.objects.in_bulk()
    sums = (
        AccidentCause.objects.filter(accident__in=accidents.order_by().values("pk"))
        .order_by()
        .values_list("cause")
        .annotate(total=Sum("weight"), n=Count("*"))
    )
    # Rounded, so that the order in which a database adds floats cannot change a ranking.
    weights = [CauseWeight(causes[pk], round(weight, 9), count) for pk, weight, count in sums]
    return sorted(weights, key=lambda entry: (-entry.weight, entry.cause.code))


def _coded(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    return accidents.filter(Exists(AccidentCause.objects.filter(accident=OuterRef("pk"))))


def _period(selection: Selection, until: int | None) -> tuple[int, int]:
    first = selection.first_year or min(published.FIRST_YEAR, selection.last_year or 9999)
    if selection.last_year:
        return first, selection.last_year
    within_reach = replace(selection, last_year=max(until, first) if until else None)
    # An accident before the last published year cannot move the end.
    late = _coded(within_reach.accidents()).filter(date_key__gte=published.LAST_YEAR * 10_000)
    key = late.order_by("-date_key").values_list("date_key", flat=True).first() or 0
    year, month_and_day = divmod(key, 10_000)
    if selection.fiscal and 0 < month_and_day < 700:
        year -= 1  # January to June belong to the fiscal year that began the July before
    return first, max(published.LAST_YEAR, year, first)


def _takes_in_the_published(selection: Selection) -> bool:
    """The totals cannot be split, so the selection must cover all of them."""
    latest_start = published.FIRST_YEAR - 1 if selection.fiscal else published.FIRST_YEAR
    return (
        (selection.first_year or 0) <= latest_start
        and (selection.last_year or 9999) >= published.LAST_YEAR
        and set(selection.filters) == {"type"}
        and not selection.causes
        and any(source.slug == published.SOURCE for source in selection.chosen_sources())
    )
