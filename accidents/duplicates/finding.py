"""Finding the records that may tell of the same accident."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from django.db.models import Q, QuerySet

from accidents.choices import Status
from accidents.dates import PartialDate
from accidents.duplicates.candidates import Candidates
from accidents.duplicates.likeness import DAYS_APART, reasons_if_alike
from accidents.duplicates.models import DistinctPair
from accidents.duplicates.sketches import Sketch, sketch_of, stored_sketches
from accidents.models import Accident
from accidents.report import Report

_MAX_SPANS_LISTED = 120


@dataclass(frozen=True)
class Pair:
    #: One of the records asked about. Either accident is unsaved if its report was.
    first: Accident
    second: Accident
    reasons: list[str]


def find_pairs(
    records: Iterable[Report] | QuerySet[Accident],
    *,
    among: QuerySet[Accident] | None = None,
    limit: int = 100,
) -> list[Pair]:
    """Compare `records` with each other and with `among`, by default the whole register.

    Withdrawn, merged and synthetic records are left out, and so are pairs found to be distinct.
    """
    unsaved: dict[Sketch, Accident] = {}
    pool = _comparable(Accident.objects.all() if among is None else among)
    if isinstance(records, QuerySet):
        asked = stored_sketches(_comparable(records))
        pool = pool.exclude(pk__in=records.order_by().values_list("pk", flat=True))
    else:
        unsaved = {sketch_of(report): report.accident for report in records}
        asked = list(unsaved)
    if not asked:
        return []
    own = {sketch.pk for sketch in asked}
    others = [
        sketch for sketch in stored_sketches(pool.filter(_near(asked))) if sketch.pk not in own
    ]

    found = list(islice(_alike(asked, others), limit))
    keys = [sketch.pk for pair in found for sketch in pair[:2] if sketch not in unsaved]
    stored = Accident.objects.select_related("source", "district").in_bulk(keys)
    return [
        Pair(unsaved.get(a) or stored[a.pk], unsaved.get(b) or stored[b.pk], reasons)
        for a, b, reasons in found
    ]


def pairs_with(report: Report, *, limit: int) -> list[Pair]:
    """`find_pairs` for a stored report that is in memory already."""
    accident = report.accident
    is_in_use = accident.status != Status.WITHDRAWN and not accident.merged_into_id
    return (
        find_pairs([report], limit=limit) if is_in_use and not accident.source.is_synthetic else []
    )


def _comparable(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    in_use = accidents.exclude(status=Status.WITHDRAWN)
    return in_use.filter(merged_into=None, source__is_synthetic=False)


def _alike(asked: list[Sketch], others: list[Sketch]) -> Iterator[tuple[Sketch, Sketch, list[str]]]:
    distinct = set(map(frozenset, DistinctPair.objects.values_list("first", "second")))
    candidates = Candidates([*asked, *others])
    for other in others:
        candidates.add(other)
    for sketch in asked:
        for other in candidates.like(sketch):
            reasons = reasons_if_alike(sketch, other)
            if reasons and frozenset([sketch.pk, other.pk]) not in distinct:
                yield sketch, other, reasons
        candidates.add(sketch)


def _near(sketches: list[Sketch]) -> Q:
    spans = sorted({span for date in {sketch.date for sketch in sketches} for span in _spans(date)})
    if len(spans) > _MAX_SPANS_LISTED:
        spans = [(spans[0][0], max(last for _first, last in spans))]
    return Q(*(("date_key__range", span) for span in spans), _connector=Q.OR)


def _spans(date: PartialDate) -> list[tuple[int, int]]:
    """The first and last `date_key`s that a record of the same accident could have."""
    slack = datetime.timedelta(days=DAYS_APART if date.day else 0)
    first, last = (int(f"{day:%Y%m%d}") for day in (date.earliest - slack, date.latest + slack))
    year = date.year * 10_000
    month = year + (date.month or 0) * 100
    if not date.day:
        first -= 1  # to day 0, the key of a record that names only that month
    return [(year, year), (month, month), (first, last)]
