"""Loading the bundled counts of others. What was loaded once is never loaded again."""

import csv

from noupath.installation import not_yet_installed
from noupath.paths import FIXTURES
from reports.office.models import OtherCount

_NUMBERS = ("first_year", "last_year", "accidents", "deaths", "missing", "injured")
_TEXTS = ("counted_by", "counted_by_bn", "note", "note_bn", "source_url")


def install() -> None:
    with (FIXTURES / "other-counts.csv").open(encoding="utf-8", newline="") as file:
        rows = not_yet_installed("other-count", csv.DictReader(file), _key)
    OtherCount.objects.bulk_create(
        OtherCount(
            is_official=row["official"] == "yes",
            **{name: int(row[name]) if row[name] else None for name in _NUMBERS},
            **{name: row[name] for name in _TEXTS},
        )
        for row in rows
    )


def _key(row: dict[str, str]) -> str:
    return "{first_year}-{last_year}:{counted_by}".format_map(row)
