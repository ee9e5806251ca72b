"""AIS as CSV, with the headings of MarineCadastre or of the Danish Maritime Authority."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais.reports import (
    NO_LATITUDE,
    Columns,
    Reports,
    Tally,
    checked,
    seconds_of,
    type_of,
)
from analysis.engines.traffic.ais.survey import DateOrder
from analysis.engines.traffic.lateral import Floats

#: Headings in lower case, with all but their letters dropped.
HEADINGS = {
    "mmsi": ("mmsi",),
    "time_s": ("basedatetime", "timestamp", "datetime", "time", "timeutc", "timestamputc"),
    "latitude": ("lat", "latitude"),
    "longitude": ("lon", "longitude", "long", "lng"),
    "speed_kn": ("sog", "sogkn", "sogknots"),
    "ship_type": ("vesseltype", "shiptype"),
    "length_m": ("length", "lengthm"),
    "breadth_m": ("width", "widthm", "breadth", "breadthm", "beam"),
    "sender": ("typeofmobile",),
}
_NEEDED = {"mmsi": "MMSI", "time_s": "BaseDateTime", "latitude": "LAT", "longitude": "LON"}
_NAMES = {heading: name for name, headings in HEADINGS.items() for heading in headings}
_WORDS = ("time_s", "ship_type", "sender")
_NEWLINE, _QUOTE = b'\n"'


@dataclass(frozen=True)
class Layout:
    separator: bytes
    width: int
    columns: dict[str, int]


def read_table(
    first: bytes, rest: Iterable[bytes], dates: DateOrder, tally: Tally
) -> Iterator[Reports]:
    layout, body = _layout(first)
    if dates == "standard" and "sender" in layout.columns:
        dates = "day-first"
    for block in chain([body], rest):
        if (rows := _whole_rows(block, layout, tally)).strip():
            yield _reports(rows, layout, dates, tally)


def _reports(rows: bytes, layout: Layout, dates: DateOrder, tally: Tally) -> Reports:
    frame = pd.read_csv(
        io.BytesIO(rows),
        sep=layout.separator.decode(),
        names=range(layout.width),
        usecols=list(layout.columns.values()),
        dtype={index: object for name, index in layout.columns.items() if name in _WORDS},
        quoting=csv.QUOTE_NONE,
        encoding="latin-1",
        low_memory=False,
    )
    cells = {name: frame[index] for name, index in layout.columns.items()}
    columns: Columns = {name: _numbers(cells[name]) for name in cells.keys() - _WORDS}
    is_blank = (cells["latitude"].isna() | cells["longitude"].isna()).to_numpy()
    columns["latitude"] = np.where(is_blank, NO_LATITUDE, columns["latitude"])
    columns["time_s"] = _by_word(cells["time_s"], lambda times: seconds_of(times, dates), np.nan)
    if "ship_type" in cells:
        columns["ship_type"] = _by_word(cells["ship_type"], lambda ts: [*map(type_of, ts)], 0)
    from_ships = _by_word(cells["sender"], _are_ships, 1) > 0 if "sender" in cells else True
    return checked(columns, tally, from_ships)


def _are_ships(senders: list[str]) -> list[bool]:
    return ["class" in sender.casefold() for sender in senders]


def _by_word(cells: Any, read: Callable[[list[str]], Any], blank: float) -> Floats:
    """Read each different text once. A blank has the code -1, and so takes the last value."""
    codes, words = cells.factorize()
    return np.asarray(np.append(read(words.tolist()), blank)[codes])


def _numbers(cells: Any) -> Floats:
    if cells.dtype.kind not in "iuf":
        cells = pd.to_numeric(cells.astype(str).str.strip(), errors="coerce")
    return np.asarray(cells, dtype=float)


def _layout(block: bytes) -> tuple[Layout, bytes]:
    """The headings, which a title may precede, and what follows them."""
    for line in re.finditer(rb"[^\n]+", block[:20_000]):
        separator = max((b",", b";", b"\t", b"|"), key=line[0].count)
        cells = [cell.decode("latin-1").strip('" ') for cell in line[0].split(separator)]
        names = _names_of(cells)
        if "mmsi" not in names or len(names) == 1:
            continue
        if twice := next((name for name in names if name and names.count(name) > 1), None):
            same = [cell for cell, name in zip(cells, names, strict=True) if name == twice]
            raise ModelError(f"Two columns say the same thing: {', '.join(same)}. Remove one.")
        if missing := [heading for name, heading in _NEEDED.items() if name not in names]:
            raise ModelError(f"The table has no column for {', '.join(missing)}.")
        columns = {name: index for index, name in enumerate(names) if name}
        return Layout(separator, len(names), columns), block[line.end() :]
    raise ModelError(
        "This is not an AIS record. It holds neither NMEA sentences (!AIVDM) nor a table with "
        "the headings MMSI, BaseDateTime, LAT and LON."
    )


def _names_of(headings: list[str]) -> list[str | None]:
    """What each column holds. Beside Longitude, Longitude_1 is the position of something else."""
    names = [_NAMES.get(re.sub("[^a-z]", "", each.lower())) for each in headings]
    columns = list(zip(names, (re.search(r"\d", each) for each in headings), strict=True))
    plain = {name for name, number in columns if not number}
    return [None if number and name in plain else name for name, number in columns]


def _whole_rows(block: bytes, layout: Layout, tally: Tally) -> bytes:
    """The lines that have as many cells as there are headings, without quotation marks.

    pandas would shift or pad the others without a word, and let a stray quotation mark swallow
    the rows after it.
    """
    if not block:
        return block
    data = np.frombuffer(block, np.uint8)
    ends = np.flatnonzero(data == _NEWLINE)
    if b'"' in block:
        data = _without_quoted_separators(data, ends, layout.separator)
    separators = np.diff(np.flatnonzero(data == layout.separator[0]).searchsorted(ends), prepend=0)
    lengths = np.diff(ends, prepend=-1)
    is_blank = lengths == separators + 1
    is_whole = (separators == layout.width - 1) & ~is_blank
    tally.rows += int((~is_blank).sum())
    tally.rejected["malformed"] += int((~is_blank & ~is_whole).sum())
    rows = (data if is_whole.all() else data[is_whole.repeat(lengths)]).tobytes().replace(b'"', b"")
    # Where commas do not part cells, they are decimal marks.
    return rows if layout.separator == b"," else rows.replace(b",", b".")


def _without_quoted_separators(data: Any, ends: Any, separator: bytes) -> Any:
    """Each becomes a full stop, which also mends a decimal comma within quotation marks."""
    quotes = np.flatnonzero(data == _QUOTE)
    line = ends.searchsorted(quotes)
    quotes = quotes[np.bincount(line)[line] % 2 == 0]
    separators = np.flatnonzero(data == separator[0])
    data = data.copy()
    data[separators[quotes.searchsorted(separators) % 2 == 1]] = ord(".")
    return data
