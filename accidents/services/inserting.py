"""Inserting many wide, mostly empty rows.

`bulk_create` prepares every cell of every row in Python, and does it again for the history.
Here an empty column is one literal, and the database copies the history by itself.
"""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import chain
from operator import itemgetter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.base import ModelState
from django.utils import timezone

from accidents.models import Versioned
from noupath.accounts.models import User

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)

# Small and fixed, so that SQLite compiles each statement once. It keeps the last 128 compiled,
# and large ones that all differ would take hundreds of megabytes.
_ROWS_A_STATEMENT, _KEYS_A_STATEMENT = 100, 500
#: Their values go to the database as they are. Any other kind of field prepares its own.
_PLAIN = {
    *(models.CharField, models.TextField, models.BooleanField, models.FloatField),
    *(models.IntegerField, models.PositiveIntegerField, models.PositiveSmallIntegerField),
    models.ForeignKey,
}


def new_row(model: type[M], /, **values: Any) -> M:
    """`model(**values)`, several times faster, for a model whose defaults are constants."""
    defaults, links = _blank(model)
    row = model.__new__(model)
    row.__dict__.update(defaults, _state=ModelState())
    row.__dict__.update(values)
    for name in links.keys() & values.keys():
        linked = row.__dict__.pop(name)
        row.__dict__[links[name]] = linked and linked.pk
        row._state.fields_cache[name] = linked
    return row


@cache
def _blank(model: type[models.Model]) -> tuple[dict[str, Any], dict[str, str]]:
    links = {field.name: field.attname for field in model._meta.fields if field.is_relation}
    return model().__dict__, links


@contextmanager
def tuned_for_bulk() -> Iterator[None]:
    """Rest the garbage collector, which many new rows set off again and again to find nothing."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    if connection.vendor == "sqlite":
        # Its usual 2 MB cannot hold a large register's indexes, so each row would rewrite them.
        connection.cursor().execute("PRAGMA cache_size = -32000")
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def insert_rows(rows: Sequence[models.Model]) -> None:
    """Insert unsaved rows of one model and give each its key."""
    if not rows:
        return
    options = rows[0]._meta
    names, slots, columns = [], [], []
    fields = [
        field for field in options.concrete_fields if not (field.primary_key or field.generated)
    ]
    pick = itemgetter(*(field.attname for field in fields))
    for field, values in zip(fields, zip(*map(pick, map(vars, rows)), strict=True), strict=True):
        if values.count(None) == len(rows):
            continue
        names.append(str(field.column))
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
        for batch in _batches(cells, _ROWS_A_STATEMENT):
            cursor.execute(
                f"{head}{', '.join([one_row] * len(batch))} RETURNING id",
                list(chain.from_iterable(batch)),
            )
            keys += sorted(key for (key,) in cursor.fetchall())
    for row, key in zip(rows, keys, strict=True):
        row.__dict__["id"] = key
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


def copy_to_history(
    model: type[Versioned], keys: list[int], *, by: User | None, kind: str = "+"
) -> None:
    """Record rows, as they are stored now, as created ("+") or changed ("~")."""
    history = model.history.model
    tracked = _quote(*(field.column for field in history.tracked_fields))
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        for batch in _batches(keys, _KEYS_A_STATEMENT):
            cursor.execute(
                f"INSERT INTO {_quote(history._meta.db_table)} "
                f"({tracked}, history_type, history_date, history_user_id) "
                f"SELECT {tracked}, %s, %s, %s FROM {_quote(model._meta.db_table)} "
                f"WHERE id IN ({', '.join(['%s'] * len(batch))})",
                [kind, now, by.pk if by else None, *batch],
            )


def _adapt(field: models.Field[Any, Any], values: Sequence[Any]) -> Sequence[Any]:
    if type(field) in _PLAIN:
        return values
    database = connections[DEFAULT_DB_ALIAS]  # each use of the proxy `connection` looks it up
    if isinstance(field, models.DateTimeField) and len(set(values)) == 1:
        return [field.get_db_prep_save(values[0], database)] * len(values)
    return [None if value is None else field.get_db_prep_save(value, database) for value in values]


def _quote(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def _batches(items: list[T], size: int) -> Iterator[list[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))
