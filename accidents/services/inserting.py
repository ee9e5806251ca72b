"""Inserting many wide, mostly empty rows.

`bulk_create` prepares every cell of every row in Python, and does it again for the history.
Here an empty column is one literal, and the database copies the history by itself.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.db import connection, models
from django.utils import timezone

from accidents.models import Versioned
from noupath.accounts.models import User

T = TypeVar("T")

_MAX_PARAMETERS = 30_000  # SQLite takes 32,766
_ADAPTED = (models.DateField, models.TimeField, models.JSONField, models.FileField)


def insert_rows(rows: Sequence[models.Model]) -> None:
    """Insert unsaved rows of one model and give each its key."""
    if not rows:
        return
    options = rows[0]._meta
    names, slots, columns = [], [], []
    for field in options.concrete_fields:
        if field.primary_key or field.generated:
            continue
        values = [row.__dict__[field.attname] for row in rows]
        if values.count(None) == len(rows):
            continue
        names.append(field.column)
        if values.count("") == len(rows):
            slots.append("''")
        else:
            slots.append("%s")
            columns.append(_adapt(field, values))
    head = f"INSERT INTO {_quote(options.db_table)} ({_quote(*names)}) VALUES "
    one_row = f"({', '.join(slots)})"
    cells = list(zip(*columns, strict=True))
    keys: list[int] = []
    with connection.cursor() as cursor:
        for batch in _batches(cells, _MAX_PARAMETERS // len(columns)):
            cursor.execute(
                f"{head}{', '.join([one_row] * len(batch))} RETURNING id",
                [cell for row_cells in batch for cell in row_cells],
            )
            keys += sorted(key for (key,) in cursor.fetchall())
    for row, key in zip(rows, keys, strict=True):
        row.pk = key
        row._state.adding, row._state.db = False, connection.alias


def copy_to_history(rows: Sequence[Versioned], *, by: User | None) -> None:
    """Record freshly inserted rows of one model as created."""
    if not rows:
        return
    model = type(rows[0])
    history = model.history.model
    tracked = _quote(*(field.column for field in history.tracked_fields))
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        for batch in _batches([row.pk for row in rows], _MAX_PARAMETERS):
            cursor.execute(
                f"INSERT INTO {_quote(history._meta.db_table)} "
                f"({tracked}, history_type, history_date, history_user_id) "
                f"SELECT {tracked}, '+', %s, %s FROM {_quote(model._meta.db_table)} "
                f"WHERE id IN ({', '.join(['%s'] * len(batch))})",
                [now, by.pk if by else None, *batch],
            )


def _adapt(field: models.Field[Any, Any], values: list[Any]) -> list[Any]:
    if not isinstance(field, _ADAPTED):
        return values
    return [
        None if value is None else field.get_db_prep_save(value, connection) for value in values
    ]


def _quote(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def _batches(items: list[T], size: int) -> Iterator[list[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))
