"""Finding the records that may tell of the same accident."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product

from django.db.models import Q, QuerySet

from accidents.choices import Status
from accidents.dates import PartialDate
from accidents.duplicates.likeness import DAYS_APART, LARGE_TOLL, reasons_if_alike
from accidents.duplicates.models import DistinctPair
from accidents.duplicates.sketches import Sketch, sketch_of, stored_sketches
from accidents.models import Accident
from accidents.report import Report

Month = tuple[int, int]  # the year and the month, which is 0 where it is not known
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
    if isinstance(records, QuerySet):
        asked = stored_sketches(_comparable(records))
    else:
        unsaved = {sketch_of(report): report.accident for report in records}
        asked = list(unsaved)
    if not asked:
        return []
    pool = _comparable(Accident.objects.all() if among is None else among)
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
    """Compare only records that share a month and a token, so that the work stays near linear."""
    distinct = set(map(frozenset, DistinctPair.objects.values_list("first", "second")))
    index: dict[tuple[object, Month], list[Sketch]] = defaultdict(list)

    def add(sketch: Sketch) -> None:
        for token in _tokens(sketch):
            index[token, (sketch.date.year, sketch.date.month or 0)].append(sketch)

    for other in others:
        add(other)
    for sketch in asked:
        keys = product(_tokens(sketch), _months(sketch.date))
        for other in dict.fromkeys(other for key in keys for other in index.get(key, ())):
            reasons = reasons_if_alike(sketch, other)
            if reasons and frozenset([sketch.pk, other.pk]) not in distinct:
                yield sketch, other, reasons
        add(sketch)


def _tokens(sketch: Sketch) -> list[object]:
    tokens: list[object] = [*sorted(sketch.registrations)]
    for name in sketch.vessel_names:
        # Both ends of a name, since one slip cannot spoil the two.
        letters = "".join(word for word in name if not word.isdigit())
        tokens += [("starts", letters[:3]), ("ends", letters[-3:])]
    tokens += [("place", word) for word in sketch.place]
    if sketch.district_id:
        tokens.append(sketch.district_id)
    if sketch.position:
        # Two positions within 5 km of each other share a cell of one of these four shifted grids.
        north, east = (degrees * 4 for degrees in sketch.position)
        shifts = product((0, 0.5), repeat=2)
        tokens += [(dy, dx, (north + dy) // 1, (east + dx) // 1) for dy, dx in shifts]
    if (sketch.toll or 0) >= LARGE_TOLL:
        tokens.append(("large toll",))
    return tokens


def _months(date: PartialDate) -> list[Month]:
    """The months under which a record of the same accident could be dated."""
    if date.day:
        slack = datetime.timedelta(days=DAYS_APART)
        months = {(day.year, day.month) for day in (date.earliest - slack, date.earliest + slack)}
    else:
        months = {(date.year, month) for month in ([date.month] if date.month else range(1, 13))}
    return [(date.year, 0), *sorted(months)]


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
