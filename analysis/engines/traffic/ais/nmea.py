"""AIS as NMEA 0183 sentences, each with the time at which it was received.

Only a few fields of ITU-R M.1371 are needed, and a payload too short to hold them is refused.
"""

import binascii
import re
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import xor

import numpy as np

from analysis.engines.traffic.ais.reports import (
    Reports,
    Tally,
    checked,
    is_ship,
    packed,
    seconds_of,
    type_of,
)
from analysis.engines.traffic.ais.survey import DateOrder

_LINE = re.compile(
    rb"(?P<before>[^!\\]*)(?:\\(?P<tags>[^\\*]*)\*(?P<tag_sum>[0-9A-Fa-f]{2})\\)?"
    rb"!(?P<body>[A-Z]{2}VD[MO],(?P<parts>[1-9]),(?P<part>[1-9]),(?P<key>\d?,\w?),"
    rb"(?P<payload>[0-W`-w]{1,200}),[0-5])\*(?P<sum>[0-9A-Fa-f]{2})(?P<after>.*)"
)
_TAG_TIME = re.compile(rb"(?:^|,)c:(\d+)")
#: Gatehouse's line before a sentence, with the time from the year to the millisecond.
_GATEHOUSE = re.compile(
    rb"\$(?P<body>PGHP,1,(?P<time>(?:\d{1,4},){7})[^*]*)\*(?P<sum>[0-9A-Fa-f]{2})"
)
_AROUND = b" \t,;[]\"'"
_TO_BASE64 = bytes.maketrans(
    bytes([*range(48, 88), *range(96, 120)]),
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
)
#: By message type, the first bit of the speed. The longitude and the latitude follow it.
_SPEED_AT = {1: 50, 2: 50, 3: 50, 18: 46, 19: 46}
#: By message type, the first bits of the ship's type and of its dimensions.
_SIZE_AT = {5: (232, 240), 19: (263, 271), 24: (40, 132)}
_LEAST_BITS = {1: 168, 2: 168, 3: 168, 18: 168, 19: 312, 5: 420, 24: 160}
_POSITION = ("mmsi", "speed_kn", "longitude", "latitude")
_SIZE = ("mmsi", "ship_type", "length_m", "breadth_m")


class _Bits:
    def __init__(self, payload: bytes) -> None:
        data = binascii.a2b_base64(payload.translate(_TO_BASE64) + b"A" * (-len(payload) % 4))
        self.count, self._padded, self._value = (
            6 * len(payload),
            8 * len(data),
            int.from_bytes(data),
        )

    def unsigned(self, start: int, width: int) -> int:
        return self._value >> (self._padded - start - width) & ((1 << width) - 1)

    def degrees(self, start: int, width: int) -> float:
        value = self.unsigned(start, width)
        return (value - (value >> (width - 1) << width)) / 600_000


def read_sentences(blocks: Iterable[bytes], dates: DateOrder, tally: Tally) -> Iterator[Reports]:
    receiver = _Receiver(tally)
    for block in blocks:
        positions, times, sizes = [], [], []
        for parts, announced in receiver.messages(block):
            bits = _Bits(b"".join([part["payload"] for part in parts]))
            kind = bits.unsigned(0, 6)
            if reason := _unusable(bits, kind, len(parts)):
                tally.rejected[reason] += len(parts)
                continue
            mmsi = bits.unsigned(8, 30)
            if at := _SPEED_AT.get(kind):
                place = bits.degrees(at + 11, 28), bits.degrees(at + 39, 27)
                positions.append((mmsi, bits.unsigned(at, 10) / 10, *place))
                times.append(_time_of(parts[0], announced))
            if kind in _SIZE_AT:
                sizes.append((mmsi, *_size(bits, mmsi, *_SIZE_AT[kind])))
        columns = dict(zip(_POSITION, np.array(positions).reshape(-1, 4).T, strict=True))
        different = {text: row for row, text in enumerate(dict.fromkeys(times))}
        seconds = seconds_of([text.decode("latin-1") for text in different], dates)
        yield checked(columns | {"time_s": seconds[[different[text] for text in times]]}, tally)
        yield packed(dict(zip(_SIZE, np.array(sizes).reshape(-1, 4).T, strict=True)))
    tally.rejected["incomplete"] += sum(map(len, receiver.waiting.values()))


class _Receiver:
    """Remembers from one block to the next the parts of a message, and the time given for it."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self.waiting: dict[bytes, list[re.Match[bytes]]] = {}
        self._announced = b""

    def messages(self, block: bytes) -> Iterator[tuple[list[re.Match[bytes]], bytes]]:
        """The sentences of each whole message whose checksums hold, and any time before it."""
        for line in filter(bytes.strip, block.split(b"\n")):
            sentence = _LINE.match(line)
            announced, self._announced = self._announced, b"" if sentence else _gatehouse_time(line)
            if self._announced:
                continue  # it belongs to the next row
            self.tally.rows += 1
            if not sentence:
                self.tally.rejected["other_message" if line.startswith(b"$") else "malformed"] += 1
            elif not _sums_hold(sentence):
                self.tally.rejected["checksum"] += 1
            elif parts := [sentence] if sentence["parts"] == b"1" else self._joined(sentence):
                yield parts, announced

    def _joined(self, sentence: re.Match[bytes]) -> list[re.Match[bytes]]:
        """The whole message, if this is its last part."""
        key, number = sentence["parts"] + sentence["key"], int(sentence["part"])
        parts = self.waiting.pop(key, [])
        if len(parts) != number - 1:
            self.tally.rejected["incomplete"] += len(parts) + (number > 1)
            parts = []
        if len(parts) == number - 1:
            self.waiting[key] = [*parts, sentence]
            if sentence["part"] == sentence["parts"]:
                return self.waiting.pop(key)
        return []


def _gatehouse_time(line: bytes) -> bytes:
    if not (found := _GATEHOUSE.search(line)) or reduce(xor, found["body"]) != int(
        found["sum"], 16
    ):
        return b""
    return b"%04d-%02d-%02d %02d:%02d:%02d.%03d" % tuple(map(int, found["time"].split(b",")[:7]))


def _sums_hold(sentence: re.Match[bytes]) -> bool:
    tags = sentence["tags"]
    return reduce(xor, sentence["body"]) == int(sentence["sum"], 16) and (
        tags is None or reduce(xor, tags, 0) == int(sentence["tag_sum"], 16)
    )


def _unusable(bits: _Bits, kind: int, parts: int) -> str:
    if kind not in _LEAST_BITS:
        return "other_message"
    # A position fits in one sentence, so that one report is one row.
    if bits.count < _LEAST_BITS[kind] or (parts > 1 and kind in _SPEED_AT):
        return "malformed"
    if kind == 24 and bits.unsigned(38, 2) != 1:  # the part that holds only a name
        return "other_message"
    return "" if kind in _SPEED_AT or is_ship(bits.unsigned(8, 30)) else "not_a_ship"


def _size(bits: _Bits, mmsi: int, type_at: int, at: int) -> tuple[int, int, int]:
    if not is_ship(mmsi):
        return 0, 0, 0
    ship_type = type_of(str(bits.unsigned(type_at, 8)))
    if mmsi // 10**7 == 98:  # a ship's boat sends its parent's MMSI in these bits
        return ship_type, 0, 0
    length_m = bits.unsigned(at, 9) + bits.unsigned(at + 9, 9)
    return ship_type, length_m, bits.unsigned(at + 18, 6) + bits.unsigned(at + 24, 6)


def _time_of(sentence: re.Match[bytes], announced: bytes) -> bytes:
    """From the tag block, the line before, the start of its own line, or its last field."""
    if tagged := _TAG_TIME.search(sentence["tags"] or b""):
        return tagged[1]
    before, after = sentence["before"].strip(_AROUND), sentence["after"].strip(_AROUND)
    return announced or before or after.rpartition(b",")[2]
