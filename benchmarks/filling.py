"""Fill a new installation: generate some thousands of accidents, and copy them in SQL.

Each copy moves to another year and a little across the map, so no two records are the same.
"""

import sys

import django
from django.db import connection, transaction
from django.db.models import Max, Min, Model

GENERATED = 4000


def fill(accidents: int) -> None:
    from analysis.sample import generate_sample
    from noupath.installation import set_up

    set_up()
    list(generate_sample(min(accidents, GENERATED), seed=1))
    if accidents > GENERATED:
        _multiply(accidents)
    if connection.vendor == "postgresql":
        # What autovacuum would have done by itself in a register that grew over the years.
        connection.cursor().execute("VACUUM ANALYZE")
    connection.close()


@transaction.atomic
def _multiply(accidents: int) -> None:
    from django.core.management.color import no_style

    from accidents.models import Accident, AccidentCause, InvolvedVessel, Revision
    from analysis.sample import FIRST_YEAR, LAST_YEAR

    first = Accident.objects.filter(source__slug="sample").aggregate(id=Min("id"))["id"]
    models: list[type[Model]] = [Accident, InvolvedVessel, AccidentCause, Revision]
    strides = {model: model._default_manager.aggregate(id=Max("id"))["id"] for model in models}
    years = LAST_YEAR - FIRST_YEAR + 1
    for copy, done in enumerate(range(GENERATED, accidents, GENERATED), start=1):
        originals = f"BETWEEN {first} AND {first + min(GENERATED, accidents - done) - 1}"
        changes = {
            "accident_id": f"accident_id + {copy * strides[Accident]}",
            "source_ref": f"source_ref || '.{copy}'",
            "year": f"{FIRST_YEAR} + (year + {copy}) % {years}",
            "day": "CASE WHEN month = 2 AND day = 29 THEN 28 ELSE day END",
            "latitude": f"latitude + {(copy * 37 % 101 - 50) / 2000}",
            "longitude": f"longitude + {(copy * 59 % 103 - 51) / 2000}",
        }
        for model in models:
            changes["id"] = f"id + {copy * strides[model]}"
            where = f"{'id' if model is Accident else 'accident_id'} {originals}"
            _copy_rows(model, changes, where)
            if history := getattr(model, "history", None):
                _copy_rows(history.model, changes, where)
    for statement in connection.ops.sequence_reset_sql(no_style(), models):
        connection.cursor().execute(statement)


def _copy_rows(model: type[Model], changes: dict[str, str], where: str) -> None:
    quote = connection.ops.quote_name
    fields = [field for field in model._meta.concrete_fields if not field.generated]
    columns = [str(field.column) for field in fields if field.column != "history_id"]
    table = quote(model._meta.db_table)
    connection.cursor().execute(
        f"INSERT INTO {table} ({', '.join(map(quote, columns))}) "
        f"SELECT {', '.join(changes.get(column, quote(column)) for column in columns)} "
        f"FROM {table} WHERE {where}"
    )


if __name__ == "__main__":
    django.setup()
    fill(int(sys.argv[1]))
