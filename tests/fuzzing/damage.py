"""Seeded damage to good input, and the rule that a reader either reads it or refuses it in words.

FUZZ_DEPTH=20 tries twenty times as many inputs, and FUZZ_SEED=2 other ones.
"""

import io
import json
import os
import re
import signal
import traceback
import zipfile
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from random import Random

import pytest
from django.core.exceptions import PermissionDenied

from noupath.failures import refusal

DEPTH = int(os.environ.get("FUZZ_DEPTH", "1"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))
HANG_CPU_S = 20  # of the processor's time, so that a busy machine is no hang

NUMBERS = [
    *("0", "-1", "-0", "13", "32", "61", "1900", "9999", "65536", "2147483648"),
    *("0.5", "1e308", "1e999", "1e-999", "1e99999999999", "nan", "inf", "1,5", "1.2.3"),
    *("9" * 20, "9" * 5000, "৩", "²", "½"),
]
SIGNS = [
    *"\0\r\n\t\"',;:./\\-–+%°′″<>&=[]{}()*|\ufeff\u200d\u202e\u09cd\u09bf\U0001f6a2İß",
    *("", "%(x)s", "{0}", "../", "unknown", "প্রায়"),
    *(" " * 2000, "a" * 2000, "(" * 2000, "1 " * 1000),
]
VALUES = [
    *(None, True, 0, -1, 0.5, 2**31, 2**63, 10**400, 1e308, 5e-324, float("nan")),
    *("", " ", "x", "\0", "\ud800", "1", "*", "x" * 3000, "2021-02-30", "0000-01-01"),
    *([], [None], [[]], [1, "x"], [{}], {}, {"": None}, {"x": {}}),
]
_TOKEN = re.compile(r"\d+(?:\.\d+)?|\w+|.", re.DOTALL)


def damaged_text(text, chance):
    tokens = _TOKEN.findall(text)
    for _ in range(chance.choice([1, 1, 2, 4])):
        tokens = tokens or [""]
        at, other = chance.randrange(len(tokens)), chance.randrange(len(tokens))
        numbers = [index for index, token in enumerate(tokens) if token[:1].isdigit()]
        match chance.randrange(6):
            case 0 | 1:
                tokens[chance.choice(numbers or [at])] = chance.choice(NUMBERS)
            case 2:
                tokens[at : at + chance.randrange(2)] = [chance.choice(SIGNS)]
            case 3:
                tokens[at] = tokens[other]
            case 4:
                del tokens[at : at + chance.choice([1, 3, 30])]
            case 5:
                tokens[at:at] = tokens[other : other + chance.choice([1, 3, 30])]
    return "".join(tokens)


def damaged_copies(text, count):
    chance = Random(SEED)
    return [damaged_text(text, chance) for _ in range(count)]


def damaged_bytes(data, chance):
    data = bytearray(data)
    if chance.random() < 0.1:
        return bytes(data[: chance.randrange(len(data))])
    filled = [at for at, byte in enumerate(data) if byte not in (0, 255)]
    for _ in range(chance.choice([1, 2, 8])):
        at = min(chance.choice(filled) + chance.randrange(4), len(data) - 1)
        data[at] = chance.choice([0, 255, 127, chance.randrange(256)])
    return bytes(data)


def damaged_value(document, chance):
    """Still JSON, so that the damage gets past the parser to what reads its result."""
    root = [deepcopy(document)]
    for _ in range(chance.choice([1, 1, 2])):
        places = list(places_in(root))
        (holder, key), (other, other_key) = chance.choice(places), chance.choice(places)
        way = chance.randrange(6)
        if way == 0 and holder is not root:
            del holder[key]
        elif way == 1:
            holder[key] = deepcopy(other[other_key])
        elif way == 2 and isinstance(holder[key], str):
            holder[key] = damaged_text(holder[key], chance)
        else:
            holder[key] = deepcopy(chance.choice(VALUES))
    return root[0]


def places_in(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from places_in(value)


def damaged_file(data, chance):
    """Mostly beneath a format's outer checks: inside an archive's member, or a JSON value."""
    if chance.random() < 0.15 or data.startswith(b"\xd0\xcf"):
        return damaged_bytes(data, chance)
    if data.startswith(b"PK"):
        return _damaged_archive(data, chance)
    if data.startswith(b"{") and chance.random() < 0.9:
        return json.dumps(damaged_value(json.loads(data), chance)).encode()
    return damaged_text(data.decode(), chance).encode()


def _damaged_archive(data, chance):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as whole,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        names = [name for name in whole.namelist() if not re.search("theme|docProps", name)]
        (victim,) = chance.choices(names, [whole.getinfo(name).file_size for name in names])
        for name in whole.namelist():
            member = whole.read(name)
            new.writestr(name, damaged_file(member, chance) if name == victim else member)
    return out.getvalue()


def fuzz(read, samples, damage, rounds):
    """Each sample must be read. Fails with one input for each way of crashing."""
    chance, crashes, refused = Random(SEED), {}, 0
    for sample in samples:
        read(sample)
    for _ in range(rounds * DEPTH):
        damaged = damage(chance.choice(samples), chance)
        try:
            with _time_limit():
                read(damaged)
        except Exception as error:
            if refusal(error) or isinstance(error, PermissionDenied):
                refused += 1
            else:
                crashes.setdefault(_place_of(error), f"{error!r:.200} for {damaged!r:.200}")
    if crashes:
        pytest.fail("\n".join(f"{place}: {what}" for place, what in crashes.items()), pytrace=False)
    assert refused, "No damage was noticed."


def _place_of(error):
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "site-packages" not in frame.filename]
    return " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in ours[:-4:-1])


class HangError(Exception):
    pass


@contextmanager
def _time_limit():
    def give_up(*_):
        raise HangError

    if not hasattr(signal, "setitimer"):  # Windows
        yield
        return
    before = signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, HANG_CPU_S)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
