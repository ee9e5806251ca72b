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


def carried(paths: Iterable[str], old: Any, new: Any) -> dict[str, str]:
    """Where each path into `old` leads in `new`. A named row is followed if it has moved."""
    moved = {}
    for path in paths:
        for steps in find(old, path)[:1]:
            named = [_name_of(get(old, steps[:end]), step) for end, step in enumerate(steps)]
            if len(places := find(new, join(named))) == 1:
                moved[path] = join(places[0])
    return moved


def _name_of(container: Any, step: str | int) -> str | int:
    row = container[step]
    if isinstance(container, list) and isinstance(row, dict):
        for name in (row.get(field) for field in NAMING_FIELDS):
            if isinstance(name, str) and list(_steps_named(container, name)) == [step]:
                return name
    return step
