"""Any model's rows as plain JSON values and back, the same from SQLite and from PostgreSQL."""

import base64
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time, timedelta
from typing import Any

from django.core.management.color import no_style
from django.db import connection, connections, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

Row = list[Any]
ModelClass = type[models.Model]

# Text is copied as the database holds it, whatever a field would make of it in Python. That also
# keeps SQL's NULL apart from JSON's null.
_TEXT = (models.CharField, models.FileField, models.JSONField, models.TextField)
_NUMBERS = (models.BooleanField, models.FloatField, models.IntegerField)


def stored_fields(model: ModelClass) -> dict[str, "models.Field[Any, Any]"]:
    """By column. The database works generated columns out again."""
    fields = model._meta.local_concrete_fields
    return {str(field.column): field for field in fields if not field.generated}


def read_rows(model: ModelClass, columns: list[str]) -> Iterator[tuple[Any, ...]]:
    fields = map(stored_fields(model).__getitem__, columns)
    selected = [
        Cast(field.attname, models.TextField()) if isinstance(field, _TEXT) else field.attname
        for field in fields
    ]
    return model._base_manager.order_by("pk").values_list(*selected).iterator(chunk_size=500)


def to_json(value: object) -> str:
    """For the values that `json` does not know. Django's encoder would drop microseconds."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


def empty_tables(names: list[str]) -> None:
    connection.check_constraints(table_names=[])  # PostgreSQL empties none while a check is due
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), names, reset_sequences=True):
            cursor.execute(statement)


def write_rows(model: ModelClass, columns: list[str], rows: Iterable[Row]) -> None:
    """Straight into the table: `save` would stamp new times and write new history."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    prepared = _prepared(model, columns, rows)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in prepared:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", prepared)  # type: ignore[arg-type]


def _prepared(model: ModelClass, columns: list[str], rows: Iterable[Row]) -> Iterator[Row]:
    fields = stored_fields(model)
    readers = [(at, read) for at, name in enumerate(columns) if (read := _reader(fields[name]))]
    for row in rows:
        for at, read in readers:
            if row[at] is not None:
                row[at] = read(row[at])
        yield row


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any] | None:
    if isinstance(field, models.ForeignKey):
        return _reader(field.target_field)
    if isinstance(field, _TEXT + _NUMBERS):
        return None
    database = connections["default"]  # the `connection` proxy is slow for millions of values
    return lambda value: field.get_db_prep_save(field.to_python(value), database)


def last_id(model: ModelClass) -> int | None:
    if not (field := model._meta.auto_field):
        return None
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))",
                [connection.ops.quote_name(table), field.column],
            )
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        given_out = cursor.fetchone()[0] or 0
    highest = model._base_manager.aggregate(id=models.Max("pk"))["id"] or 0
    return max(given_out, highest) or None


def set_last_id(model: ModelClass, value: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
                [connection.ops.quote_name(table), model._meta.pk.column, value],
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, value])
