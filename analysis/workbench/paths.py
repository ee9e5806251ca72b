"""Paths into a model's inputs, such as "legs.0.length_m"."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

Steps = tuple[str | int, ...]
#: A row of a list may be named by one of these fields instead of by its number.
NAMING_FIELDS = ("code", "key", "name")


def join(steps: Iterable[str | int]) -> str:
    return ".".join(map(str, steps))


def find(data: Any, pattern: str) -> list[Steps]:
    """Every place that a path leads to. "*" stands for all the rows or keys at its step."""
    return list(_find(data, pattern.split("."), ())) if pattern else []


def _find(data: Any, wanted: list[str], taken: Steps) -> Iterator[Steps]:
    if not wanted:
        yield taken
    # A key or a row's name may itself hold full stops.
    for length in range(1, len(wanted) + 1):
        if steps := _steps_named(data, ".".join(wanted[:length])):
            for step in steps:
                yield from _find(data[step], wanted[length:], (*taken, step))
            return


def _steps_named(data: Any, name: str) -> Sequence[str | int]:
    if isinstance(data, dict):
        return list(data) if name == "*" else [name] * (name in data)
    if not isinstance(data, list):
        return []
    if name == "*":
        return range(len(data))
    if name.isascii() and name.isdigit() and len(name) < 10 and int(name) < len(data):
        return [int(name)]
    return [
        index for index, row in enumerate(data) if isinstance(row, dict) and _is_named(row, name)
    ]


def _is_named(row: dict[str, Any], name: str) -> bool:
    if any(row.get(field) == name for field in NAMING_FIELDS):
        return True
    return "=" in name and name in (*(terms := terms_of(row)), "&".join(terms))


def terms_of(row: dict[str, Any]) -> list[str]:
    """Steps such as "place=North" that pick this row with its like. Joined by "&", it alone."""
    return [f"{field}={text}" for field, text in row.items() if text and isinstance(text, str)]


def get(data: Any, steps: Steps) -> Any:
    for step in steps:
        data = data[step]
    return data


def put(data: Any, steps: Steps, value: Any) -> None:
    get(data, steps[:-1])[steps[-1]] = value


def is_within(path: str, wholes: Iterable[str]) -> bool:
    return any(f"{path}.".startswith(f"{whole}.") for whole in wholes)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def by_position(steps: Steps, data: Any, twin: Any) -> Steps:
    """The same place in a twin that differs only in its texts and keys."""
    found: list[str | int] = []
    for step in steps:
        found.append(list(twin)[list(data).index(step)] if isinstance(data, dict) else step)
        data, twin = data[step], twin[found[-1]]
    return tuple(found)


def row_in(new: list[Any], old: list[Any], number: int) -> int | None:
    """Where a row of the old list is in the new one, or None if it has gone.

    It is known by its name, or else by all that it holds, by its texts, or by having stayed put.
    """
    row = old[number]
    if not isinstance(row, dict):
        return number
    for identity in (_name_of, lambda each: each, _texts_of):
        wanted = identity(row)
        before, after = (
            [n for n, r in enumerate(rows) if identity(r) == wanted] for rows in (old, new)
        )
        if wanted and len(before) == len(after):
            return after[before.index(number)]
        if wanted and identity is _name_of and len(before) == 1 and not after:
            return None
    is_edited = len(new) == len(old) and _texts_of(new[number]) not in map(_texts_of, old)
    return number if is_edited or (not _texts_of(row) and len(new) >= len(old)) else None


def _name_of(row: Any) -> str:
    names = map(row.get, NAMING_FIELDS) if isinstance(row, dict) else ()
    return next((name for name in names if name and isinstance(name, str)), "")


def _texts_of(row: Any) -> list[str]:
    if isinstance(row, str):
        return [row]
    items = row.values() if isinstance(row, dict) else row if isinstance(row, list) else ()
    return [text for item in items for text in _texts_of(item)]
