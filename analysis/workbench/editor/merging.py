"""Putting what another analyst saved into a draft that was opened before they did."""

from typing import Any, NamedTuple, TypeVar

from analysis.workbench.editor.entries import Entry, below, name_of_row

ValueT = TypeVar("ValueT")


class Clash(NamedTuple):
    """Both changed this, and the draft keeps its own."""

    address: str
    #: Empty where the two changed a table's rows in different ways.
    saved: str
    yours: str


def merged(base: Entry, theirs: Entry, mine: Entry, clashes: list[Clash], at: str = "") -> Entry:
    """`mine` wherever it differs from `base`, and `theirs` elsewhere."""
    if mine == base or theirs in (base, mine):
        return _pick(base, theirs, mine)
    if len({base.text, theirs.text, mine.text}) == 3:
        clashes.append(Clash(at, theirs.text, mine.text))
    entry = Entry(_pick(base.text, theirs.text, mine.text))
    entry.is_assumed = _pick(base.is_assumed, theirs.is_assumed, mine.is_assumed)
    for name in {**mine.parts, **theirs.parts}:
        was, saved, own = (each.parts.get(name) for each in (base, theirs, mine))
        if was and saved and own:
            entry.parts[name] = merged(was, saved, own, clashes, below(at, name))
            continue
        if was != saved != own != was:
            clashes.append(Clash(at, "", ""))
        if part := _pick(was, saved, own):
            entry.parts[name] = part
    if base.rows is None or theirs.rows is None or mine.rows is None:
        entry.rows = _pick(base.rows, theirs.rows, mine.rows)
        if entry.rows != mine.rows and mine.text != base.text:
            clashes.append(Clash(at, "", ""))
            return mine
    else:
        entry.rows = _rows(base.rows, theirs.rows, mine.rows, clashes, at)
    return entry


def _pick(base: ValueT, theirs: ValueT, mine: ValueT) -> ValueT:
    return theirs if mine == base else mine


def _rows(
    base: list[Entry], theirs: list[Entry], mine: list[Entry], clashes: list[Clash], at: str
) -> list[Entry]:
    if mine == base or theirs == base:
        return _pick(base, theirs, mine)
    saved, own = _by_origin(base, theirs), _by_origin(base, mine)
    if saved is None or own is None:
        clashes.append(Clash(at, "", ""))
        return mine
    rows: list[Entry] = []
    for origin, row in own.items():
        address = below(at, len(rows))
        if origin in saved and origin < len(base):
            rows.append(merged(base[origin], saved[origin], row, clashes, address))
        elif origin >= len(base):
            rows.append(row)
        elif row != base[origin]:  # they removed it
            clashes.append(Clash(address, "", name_of_row(row)))
            rows.append(row)
    for origin, row in saved.items():
        if origin >= len(base):
            rows += [row] * (row not in rows)
        elif origin not in own and row != base[origin]:  # the draft removed it
            clashes.append(Clash(at, name_of_row(row), ""))
    return rows


def _by_origin(base: list[Entry], rows: list[Entry]) -> dict[int, Entry] | None:
    """Each row under its number in `base`, or a higher one if it is new. None if unclear."""
    origins: dict[int, int] = {}
    identities: tuple[Any, ...] = (lambda row: repr(row.packed()), name_of_row)
    for identity in identities:
        free = {
            identity(row): n
            for n, row in reversed(list(enumerate(base)))
            if n not in origins.values()
        }
        for number, row in enumerate(rows):
            if number not in origins and (key := identity(row)) and key in free:
                origins[number] = free.pop(key)
    lost = set(range(len(base))) - set(origins.values())
    fresh = set(range(len(rows))) - origins.keys()
    if lost and fresh and not lost <= fresh:
        return None
    origins |= {number: number for number in lost & fresh}  # edited where they stood
    return {origins.get(number, len(base) + number): row for number, row in enumerate(rows)}
