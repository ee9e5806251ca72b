"""One shape for the reports of every format, and the checks that all of them pass."""

import re
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais.survey import SHIP_TYPES, DateOrder
from analysis.engines.traffic.lateral import Floats

#: Unknown is NaN, or type 0. A report with no latitude gives only a ship's type and size.
REPORT = np.dtype(
    [
        ("mmsi", "u4"), ("time_s", "f8"), ("latitude", "f8"), ("longitude", "f8"),
        ("speed_kn", "f4"), ("ship_type", "u1"), ("length_m", "f4"), ("breadth_m", "f4"),
    ]
)  # fmt: skip
Reports = NDArray[np.void]
Mask = NDArray[np.bool_]
Columns = dict[str, NDArray[Any]]

#: What AIS sends for a position that is not available.
NO_LATITUDE, NO_LONGITUDE = 91, 181
_NO_SPEED_KN = 102.15
_SECOND = np.timedelta64(1, "s")
_EARLIEST_S, _LATEST_S = 946_684_800, 4_102_444_800  # the years 2000 and 2100

_TYPE_CODES = {
    "passenger": [*range(60, 70), 1012, 1013, 1014, 1015],
    "cargo": [*range(70, 80), 1003, 1004, 1016],
    "tanker": [*range(80, 90), 1017, 1024],
    "tug": [31, 32, 52, 1023, 1025],
    "fishing": [30, 1001, 1002],
    "high-speed": range(40, 50),
    "pleasure": [36, 37, 1019],
}
_TYPE_WORDS = {"towing": "tug", "hsc": "high-speed", "sailing": "pleasure", "undefined": "unknown"}
_TYPES = list(SHIP_TYPES)
_BY_CODE = {code: _TYPES.index(key) for key, codes in _TYPE_CODES.items() for code in codes}
_YEAR_LAST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})[ T]+(.*)")
_TWELVE_HOURS = re.compile(r"(\d\d?)(:\d\d(?::\d\d)?) ?([AP])M", re.IGNORECASE)
_COMPACT = re.compile(
    r"(\d{4})(\d\d)(\d\d)[T _-]?(\d\d):?(\d\d):?(\d\d)(?:\.?(\d{3})|\.(\d+))?(Z|[+-][\d:]+)?"
)
#: Seconds, or their thousandths, millionths or billionths. Other lengths are other things.
_EPOCH = re.compile(r"(\d{10})(?:\.(\d+)|((?:\d{3}){1,3})(?:\.0*)?)?", re.ASCII)
_DAY_S = 86_400


@dataclass
class Tally:
    """Where each row of the file went."""

    rows: int = 0
    rejected: Counter[str] = field(default_factory=Counter)
    doubts: Counter[str] = field(default_factory=Counter)


def type_of(text: str) -> int:
    """An index into SHIP_TYPES, from an AIS code, a MarineCadastre code or a Danish word."""
    word = (text.casefold().split() or ["unknown"])[0]
    if code := re.fullmatch(r"(\d{1,4})(\.0*)?", word):
        return _BY_CODE.get(int(code[1]), _TYPES.index("other")) if int(code[1]) else 0
    word = _TYPE_WORDS.get(word, word)
    return _TYPES.index(word if word in _TYPES else "other")


def seconds_of(texts: Sequence[str], dates: DateOrder) -> Floats:
    """Seconds since 1970, or NaN. A time that names no zone is taken as UTC."""
    seconds = _iso_seconds(texts)
    unread = np.flatnonzero(np.isnan(seconds)).tolist()
    seconds[unread] = _iso_seconds([_as_iso(texts[row].strip(), dates) for row in unread])
    latest_s = time.time() + _DAY_S  # as Unix time, 2024030406 would be in 2034
    for row in unread:
        if (epoch := _EPOCH.fullmatch(texts[row].strip())) and int(epoch[1]) < latest_s:
            seconds[row] = float(f"{epoch[1]}.{epoch[2] or epoch[3] or 0}")
    return seconds


def _iso_seconds(texts: Sequence[str]) -> Floats:
    # A date alone would be read as midnight.
    timed = [text if ":" in text and text[:4].isdigit() else "" for text in texts]
    times = pd.to_datetime(timed, format="ISO8601", utc=True, errors="coerce").tz_localize(None)
    return np.array((times.to_numpy("datetime64[ms]") - np.datetime64(0, "ms")) / _SECOND)


def _as_iso(text: str, dates: DateOrder) -> str:
    if compact := _COMPACT.fullmatch(text):
        return compact.expand(r"\1-\2-\3 \4:\5:\6.\7\g<8>0\9")
    if not (match := _YEAR_LAST.fullmatch(text)):
        return text.removesuffix(" UTC")
    if dates == "standard":
        raise ModelError(
            f"The date in “{text[:40]}” could have the day or the month first. "
            "Say which, under “Dates in the file”."
        )
    day, month = (match[1], match[2]) if dates == "day-first" else (match[2], match[1])
    clock = match[4]
    if twelve := _TWELVE_HOURS.fullmatch(clock):
        clock = f"{int(twelve[1]) % 12 + 12 * (twelve[3] in 'Pp')}{twelve[2]}"
    return f"{match[3]}-{month:0>2}-{day:0>2} {'0' * (clock[1:2] == ':')}{clock}"


def is_ship(mmsi: Any) -> Any:
    """Shore stations start with 00, aircraft with 111, beacons with 97 and buoys with 99."""
    return (mmsi >= 200e6) & (mmsi < 990e6) & ((mmsi < 970e6) | (mmsi >= 980e6))


def checked(columns: Columns, tally: Tally, from_ships: Mask | bool = True) -> Reports:
    """The sound position reports. Each other is counted under the first rule that it breaks."""
    mmsi, time_s = columns["mmsi"], columns["time_s"]
    latitude, longitude = columns["latitude"], columns["longitude"]
    is_null = (latitude == 0) & (longitude == 0)
    rules = {
        "identity": (mmsi > 0) & (mmsi < 1e9) & (mmsi == np.floor(mmsi)),
        "not_a_ship": is_ship(mmsi) & from_ships,
        "time": (time_s >= _EARLIEST_S) & (time_s < _LATEST_S),
        "no_position": (latitude != NO_LATITUDE) & (longitude != NO_LONGITUDE) & ~is_null,
        "bad_position": (abs(latitude) <= 90) & (abs(longitude) <= 180),
    }
    kept = np.ones(len(mmsi), bool)
    for reason, holds in rules.items():
        tally.rejected[reason] += int((kept & ~holds).sum())
        kept &= holds
    return packed({name: column[kept] for name, column in columns.items()})


def packed(columns: Columns) -> Reports:
    """Columns as reports, with "not available" and impossible values made unknown."""
    reports = np.zeros(len(columns["mmsi"]), REPORT)
    for name in ("mmsi", "time_s", "ship_type"):
        reports[name] = columns.get(name, 0)
    for name in ("latitude", "longitude"):
        reports[name] = columns.get(name, np.nan)
    ranges = {"speed_kn": (0, _NO_SPEED_KN), "length_m": (1, 500), "breadth_m": (0.5, 100)}
    for name, (least, most) in ranges.items():
        values = columns.get(name, np.array(np.nan))
        reports[name] = np.where((values >= least) & (values <= most), values, np.nan)
    return reports
