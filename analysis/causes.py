"""From the causes coded in the register to the probabilities of a tree's events."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from accidents.choices import Status
from accidents.dimensions import FISCAL_START_MONTH
from accidents.models import Accident, AccidentCause, Cause, Source
from accidents.selection import Selection
from analysis import published
from analysis.blocks import format_number
from analysis.engines.faulttree import FaultTree

# Past this many accidents, reading each one is slow and tells little more than their totals.
MOST_RESAMPLED = 2000
PUBLISHED_YEARS = published.LAST_YEAR - published.FIRST_YEAR + 1
_OF_THE_THESIS = Q(year__range=(published.FIRST_YEAR, published.LAST_YEAR))


@dataclass(frozen=True)
class CauseEvidence:
    """The weight of each cause among one type's accidents over a period."""

    accident_type: str
    #: With its period filled in, and narrowed to the type.
    selection: Selection
    years: int
    #: One record for each accident with coded causes, and their weights by cause code.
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

    @property
    def period_note(self) -> str:
        """Why the top value differs from the thesis's even where the causes do not, or ""."""
        if self.years == PUBLISHED_YEARS:
            return ""
        return _(
            "The method divides by the number of years: %(years)s here, and %(published)s in the "
            "thesis. A longer period alone lowers the top value, so a lower value does not show "
            "that the rivers are safer."
        ) % {"years": format_number(self.years), "published": format_number(PUBLISHED_YEARS)}

    def probabilities(self, tree: FaultTree, years: int | None = None) -> dict[str, float]:
        """Quraishi's eq. 6.1: weight / (accidents x years). Needs `total_weight` above zero.

        Give `years` to compare with a period of another length.
        """
        exposure = self.total_weight * (years or self.years)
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
    other_types: Sequence[str] = (),
) -> CauseEvidence:
    """Gather the weights for one accident type, pooled with any `other_types`.

    An open period starts in 1981 and ends with the later of 2018 and the last coded accident,
    looking no further than the year `until`.

    For 1981-2018 the thesis stands in for the register's rows, even where a complete source has
    replaced it in the statistics. Without `use_published`, the rows that are coded replace it.
    So they do once a source that is marked `causes_replace_published` has coded one of this type.
    """
    of_type = selection or Selection()
    of_type = replace(of_type, filters={**of_type.filters, "type": [accident_type, *other_types]})
    first, last = _period(of_type, until)
    chosen = replace(of_type, first_year=first, last_year=last)
    # An open period takes in the whole thesis, though its first fiscal year starts in July.
    reach = replace(of_type, last_year=last)
    accidents = chosen.accidents().order_by()
    thesis = next((s for s in chosen.chosen_sources() if s.slug == published.SOURCE), None)
    if replacing := [s for s in chosen.chosen_sources() if s.causes_replace_published]:
        use_published &= not _coded(accidents.filter(_OF_THE_THESIS, source__in=replacing)).exists()
    totals = {}
    if thesis and thesis.covers_type == accident_type:
        accidents = _each_once(accidents, reach, thesis, use_published=use_published)
    elif thesis and use_published and _takes_in_the_published(reach):
        totals = published.published_cause_weights(accident_type)
    if totals:
        accidents = accidents.exclude(_OF_THE_THESIS)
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
    from analysis.columns import sum_by  # loads NumPy

    causes = Cause.objects.in_bulk()
    entries = AccidentCause.objects.filter(accident__in=accidents.order_by().values("pk"))
    sums = sum_by(entries, F("cause"), F("weight"))
    # Rounded, so that the order in which a database adds floats cannot change a ranking.
    weights = [CauseWeight(causes[pk], round(weight, 9), count) for pk, count, weight in sums]
    return sorted(weights, key=lambda entry: (-entry.weight, entry.cause.code))


def _each_once(
    accidents: QuerySet[Accident], selection: Selection, thesis: Source, *, use_published: bool
) -> QuerySet[Accident]:
    """The thesis holds every accident of its type and years, so other rows repeat its own."""
    if (
        not use_published
        and _coded(accidents.filter(_OF_THE_THESIS).exclude(source=thesis)).exists()
    ):
        unmatched = Q(source=thesis) & ~Exists(Accident.objects.filter(merged_into=OuterRef("pk")))
        return accidents.exclude(unmatched)
    kept = replace(selection, sources=[thesis.slug]).accidents().values_list("pk", flat=True)
    records = {pk: pk for pk in kept}
    # A merged record keeps its own weights, whatever the record that was kept is coded with.
    merged = _coded(thesis.accidents.filter(merged_into__in=list(records), status=Status.ACCEPTED))
    records.update(merged.values_list("merged_into", "pk"))
    others = accidents.exclude(_OF_THE_THESIS).exclude(pk__in=list(records))
    return Accident.objects.filter(
        Q(pk__in=others.values("pk")) | Q(pk__in=list(records.values()))
    ).order_by()


def _coded(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    return accidents.filter(Exists(AccidentCause.objects.filter(accident=OuterRef("pk"))))


def _period(selection: Selection, until: int | None) -> tuple[int, int]:
    start, end = (
        day and day.year - (selection.fiscal and day.month < FISCAL_START_MONTH)
        for day in (selection.since, selection.until)
    )
    last = selection.last_year or end
    first = selection.first_year or start or min(published.FIRST_YEAR, last or 9999)
    if last:
        return first, max(first, last)
    within_reach = replace(selection, last_year=max(until, first) if until else None)
    # An accident before the last published year cannot move the end.
    late = _coded(within_reach.accidents()).filter(year__gte=published.LAST_YEAR)
    latest = late.order_by("-year", F("month").desc(nulls_last=True)).values_list("year", "month")
    year, month = latest.first() or (0, None)
    if selection.fiscal and month and month < FISCAL_START_MONTH:
        year -= 1  # January to June belong to the fiscal year that began the July before
    return first, max(published.LAST_YEAR, year, first)


def _takes_in_the_published(selection: Selection) -> bool:
    """The totals cannot be split, so the selection must cover all of them."""
    latest_start = published.FIRST_YEAR - 1 if selection.fiscal else published.FIRST_YEAR
    return (
        (selection.first_year or 0) <= latest_start
        and (selection.last_year or 9999) >= published.LAST_YEAR
        and set(selection.filters) == {"type"}
        and not (selection.causes or selection.involving)
        and (selection.since or date.min) <= date(published.FIRST_YEAR, 1, 1)
        and (selection.until or date.max) >= date(published.LAST_YEAR, 12, 31)
    )
