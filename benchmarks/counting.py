"""Each statistic against hand-written SQL, and each page of the dashboard.

python -m benchmarks.counting [--database sqlite|postgresql] [--accidents 1000000]
"""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db import connection

from benchmarks.measuring import median_seconds, medians_in_turn, print_table, verdict
from benchmarks.scratch import parser, run_on_each_database, signed_in_client

MOST_TIMES_SQL = 2.0
PAGE_SECONDS_PER_100_000 = 0.5

_JOINS = {
    "division": "LEFT JOIN accidents_district d ON d.id = a.district_id",
    "vessel": "LEFT JOIN accidents_involvedvessel v ON v.accident_id = a.id AND v.position = 1",
}
_JOINS["group"] = f"{_JOINS['vessel']} LEFT JOIN accidents_vesseltype t ON t.id = v.vessel_type_id"


def _bands(column: str, bounds: list[int]) -> str:
    return f"CASE {' '.join(f'WHEN {column} >= {low} THEN {low}' for low in bounds[::-1])} END"


#: What somebody who knows the schema would group by, and the join that it needs.
BY_HAND = {
    **{key: (f"a.{key}", "") for key in ("type", "month", "year", "severity", "light", "weather")},
    "overloading": ("a.overloading", ""),
    "season": (
        "CASE WHEN month IN (12, 1, 2) THEN 1 WHEN month <= 5 THEN 2 "
        "WHEN month <= 9 THEN 3 WHEN month <= 11 THEN 4 END",
        "",
    ),
    "fiscal-year": ("CASE WHEN month >= 7 THEN year WHEN month < 7 THEN year - 1 END", ""),
    "route": ("a.route_class", ""),
    "named-route": ("a.route_id", ""),
    "district": ("a.district_id", ""),
    "upazila": ("a.upazila_id", ""),
    "river": ("a.named_river_id", ""),
    "stretch": ("CAST(a.named_river_id AS TEXT) || '/' || a.upazila_id", ""),
    "hour": ("SUBSTR(CAST(a.time AS TEXT), 1, 2)", ""),
    "division": ("d.division_id", _JOINS["division"]),
    "vessel-type": ("v.vessel_type_id", _JOINS["vessel"]),
    "vessel-group": ('t."group"', _JOINS["group"]),
    "length": (_bands("v.length_m", [0, 10, 20, 30, 40, 50]), _JOINS["vessel"]),
    "tonnage": (_bands("v.gross_tonnage", [0, 50, 150, 500]), _JOINS["vessel"]),
}


def measure(options: Namespace) -> None:
    headings = ["By", "Noupath (ms)", "SQL (ms)", "Ratio", "Within 2 times"]
    print_table(f"Statistics: {options.title}", headings, _statistics(options.repeats))
    limit = PAGE_SECONDS_PER_100_000 * max(1, options.accidents / 100_000)
    headings = ["Page", "Seconds", "kB", f"Within {limit:g} s"]
    print_table(f"Dashboard, never cached: {options.title}", headings, _pages(options, limit))


def _statistics(repeats: int) -> Iterator[list[object]]:
    from accidents.selection import Selection
    from analysis.statistics import breakdown

    selection = Selection(["sample"])
    [source] = selection.chosen_sources()
    for by in BY_HAND:
        ours, theirs = partial(breakdown, selection, by), partial(_by_hand, by, source.pk)
        counts = [row.counts.accidents for row in ours().rows if row.counts.accidents]
        if sorted(counts) != sorted(row[1] for row in theirs()):
            raise SystemExit(f"By {by}, Noupath and the hand-written SQL count differently.")
        seconds, baseline = medians_in_turn([ours, theirs], repeats)
        ratio = seconds / baseline
        yield [by, 1000 * seconds, 1000 * baseline, ratio, verdict(ratio, MOST_TIMES_SQL)]


def _by_hand(by: str, source: int) -> list[Any]:
    column, join = BY_HAND[by]
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {column}, COUNT(*), SUM(deaths), COUNT(deaths), SUM(missing), "
            f"COUNT(missing), SUM(injured), COUNT(injured) FROM accidents_accident a {join} "
            f"WHERE source_id = {source} AND status = 'accepted' AND merged_into_id IS NULL "
            "GROUP BY 1"
        )
        return cursor.fetchall()


def _pages(options: Namespace, limit: float) -> Iterator[list[object]]:
    from django.urls import reverse

    from reports.dashboard.topics import TOPICS

    client = signed_in_client()
    addresses = [f"{reverse(f'dashboard:{name}')}?" for name in [*TOPICS, "cross-table"]]
    for address in [*addresses, "/?from=2021&to=2021&", "/?type=collision&season=monsoon&"]:
        fetch = partial(client.get, f"{address}source=sample")
        if (response := fetch()).status_code != 200:
            raise SystemExit(f"{address} answered {response.status_code}.")
        seconds = median_seconds(fetch, options.repeats)
        yield [address[:-1], seconds, len(response.content) // 1000, verdict(seconds, limit)]


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--repeats", type=int, default=3)
    run_on_each_database(measure, arguments)
