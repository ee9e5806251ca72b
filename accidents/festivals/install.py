from operator import itemgetter

from accidents.festivals.models import Eid
from noupath.bundled import read_table
from noupath.installation import not_yet_installed

_TABLE = "eid-dates.csv"


def install() -> None:
    Eid.objects.bulk_create(
        (
            Eid(
                date=row["date"],
                festival=row["festival"],
                is_estimate=row["basis"] == "estimated",
                credit=row["source_url"] or "The Python package “holidays” (MIT)",
            )
            for row in not_yet_installed(_TABLE, read_table(_TABLE), itemgetter("date"))
        ),
        ignore_conflicts=True,
    )
