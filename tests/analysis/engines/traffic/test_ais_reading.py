import bz2
import gzip
import io
import lzma
import random
import zipfile
from functools import reduce
from operator import xor

import pytest
import zstandard

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.traffic.ais import files, tracks
from tests.analysis.engines.traffic.records import (
    GATE,
    count,
    danish,
    marine_cadastre,
    nmea,
    passage,
    river,
)

CSV = marine_cadastre(river())
HEADINGS, *ROWS = CSV.splitlines(keepends=True)


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def gatehouse(line, time):
    body = f"PGHP,1,{','.join(map(str, time.timetuple()[:6]))},0,405,,4050001,1,{line[-2:]}"
    return f"${body}*{reduce(xor, body.encode()):02X}\n{line}"


FORMS = {
    "marine-cadastre": CSV,
    "marine-cadastre-2025": CSV.replace(
        b"BaseDateTime,LAT,LON", b"base_date_time,latitude,longitude"
    ),
    "danish": danish(river()),
    "danish-decimal-commas": danish(river()).replace(b",", b";").replace(b".", b","),
    "newest-first": HEADINGS + b"".join(reversed(ROWS)),
    "utf-16": CSV.decode().encode("utf-16"),
    "titled": b"\xef\xbb\xbfAIS at Chandpur\n\n" + CSV + b",,,,,,,,\n",
    "quoted": CSV.replace(b"MV TEST", b'"TEST, ""MV"""'),
    "stray-quote": CSV.replace(b"MV TEST", b'"MV TEST'),
    "gzip": gzip.compress(CSV),
    "zstandard-in-two-frames": zstandard.compress(CSV[:999]) + zstandard.compress(CSV[999:]),
    "bzip2": bz2.compress(CSV),
    "xz": lzma.compress(CSV),
    "gzip-in-zip": zipped(a=gzip.compress(CSV)),
    "numbered-columns": HEADINGS.rstrip()
    + b",LON_1,LAT 2\n"
    + b"".join(row.rstrip() + b",1,2\n" for row in ROWS),
    "nmea-compact-time": nmea(river(), lambda line, time: f"{time:%Y%m%d%H%M%S},{line}"),
    "nmea-compact-iso": nmea(river(), lambda line, time: f"{time:%Y%m%dT%H%M%S}.000Z {line}"),
    "zip-of-two": zipped(b=HEADINGS + b"".join(ROWS[30:]), a=HEADINGS + b"".join(ROWS[:30])),
    "nmea-tag-blocks": nmea(river()),
    "nmea-time-first": nmea(river(), lambda line, time: f"{time:%Y-%m-%d %H:%M:%S}\t{line}"),
    "nmea-time-last": nmea(river(), lambda line, time: f"{line},r1,{time.timestamp():.0f}"),
    "nmea-class-b": nmea(river(), position_type=18, size_type=24),
    "nmea-class-b-extended": nmea(river(), position_type=19, size_type=None),
}


def assert_is_the_river(found):
    assert (found.rejected, found.ships, found.tracks, found.record_h) == ({}, 11, 11, 1)
    assert found.first.isoformat() == "2024-03-04T12:00:00+00:00"
    assert [(c.ship_type, c.length_m, c.breadth_m, c.speed_kn) for c in found.classes] == [
        ("passenger", 70, 12, pytest.approx(12)),
        ("cargo", 55, 10, pytest.approx(6)),
    ]
    forward, back = found.gates["Mohona"].values()
    assert [(c.ship_class, c.passages) for c in forward.counts + back.counts] == [(0, 6), (1, 5)]
    assert forward.offset_range_m == pytest.approx((100, 200), abs=1)
    assert back.offset_range_m == pytest.approx((150, 190), abs=1)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_record_gives_its_traffic(form):
    assert_is_the_river(count(FORMS[form]))


@pytest.mark.parametrize("form", ["danish", "utf-16", "nmea-tag-blocks"])
def test_rows_and_messages_may_straddle_the_blocks_that_are_read(form, monkeypatch):
    monkeypatch.setattr(files, "BLOCK_BYTES", 333)
    assert_is_the_river(count(FORMS[form]))


def test_sentences_from_the_south_and_west_keep_their_signs():
    reports = [r | {"lat": -r["lat"], "lon": -r["lon"]} for r in passage(405000001, 100)]
    gate = {name: -value for name, value in GATE.items() if name != "name"} | {"name": "G"}
    forward = count(nmea(reports), [gate]).gates["G"]["forward"]
    assert forward.offset_range_m == pytest.approx((100, 100), abs=1)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("405000900,2024-03-04T12:00:00,23.1,90.6,9,A,B,60,70,12", "malformed"),
        ("405000900,2024-03-04T12:00:00,23.1,90", "malformed"),
        ("4.05E+99,2024-03-04T12:00:00,23.1,90.6,9,A,60,70,12", "identity"),
        ("004050001,2024-03-04T12:00:00,23.1,90.6,9,A,60,70,12", "not_a_ship"),
        ("994050001,2024-03-04T12:00:00,23.1,90.6,9,A,60,70,12", "not_a_ship"),
        ("405000900,2024-03-04,23.1,90.6,9,A,60,70,12", "time"),
        ("405000900,1970-01-01T00:00:00,23.1,90.6,9,A,60,70,12", "time"),
        ("405000900,2024-03-04T12:00:00,91,181,9,A,60,70,12", "no_position"),
        ("405000900,2024-03-04T12:00:00,0,0,9,A,60,70,12", "no_position"),
        ("405000900,2024-03-04T12:00:00,23.1,,9,A,60,70,12", "no_position"),
        ("405000900,2024-03-04T12:00:00,123.1,90.6,9,A,60,70,12", "bad_position"),
        ("405000900,2024-03-04T12:00:00,2\0003.1,90.6,9,A,60,70,12", "bad_position"),
        (ROWS[3].decode(), "repeat"),
        ("405000100,2024-03-04T12:01:30,23.5,90.6,9,A,60,70,12", "jump"),
    ],
)
def test_a_bad_row_is_counted_under_its_reason_and_not_used(row, reason):
    found = count(CSV + row.encode())
    assert (found.rows, found.rows_used, found.rejected) == (67, 66, {reason: 1})
    assert (found.ships, found.gates["Mohona"]["forward"].total) == (11, 6)


def test_bad_sentences_are_counted_under_their_reasons():
    position, first_part, second_part = nmea(passage(405000900, 0)[:1]).splitlines()
    unavailable = passage(405000901, 0)[0] | {"lat": 91, "lon": 181}
    bad = [
        position.replace(b",1,1,,A,1", b",1,1,,A,3"),
        position.replace(b"c:17", b"c:18"),
        position[:-9],
        position.rpartition(b"\\")[2],
        b"!AIVDM,1,1,,A,1,0*17",
        second_part,
        first_part,
        b"$GPZDA,120000.00,04,03,2024,00,00*65",
        nmea([unavailable], size_type=None),
    ]
    found = count(FORMS["nmea-tag-blocks"] + b"\n".join(bad))
    assert found.rejected == {
        "checksum": 2, "malformed": 2, "time": 1, "incomplete": 2, "other_message": 1,
        "no_position": 1,
    }  # fmt: skip
    assert (found.rows_used, found.ships) == (66 + 2 * 11, 11)


def test_a_date_that_could_be_read_two_ways_must_be_explained():
    data = CSV.replace(b"2024-03-04T", b"3/4/2024 ")
    with pytest.raises(ModelError, match="day or the month first"):
        count(data)
    assert_is_the_river(count(data, dates="month-first"))
    assert count(data, dates="day-first").first.month == 4


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not an AIS record"),
        (b"year,deaths\n2020,4\n", "not an AIS record"),
        (b"x" * 70_000, "line of over"),
        (HEADINGS, "None of the file's 0 rows"),
        (CSV.replace(b"LON", b"X"), "no column for LON"),
        (CSV.replace(b"SOG", b"Latitude"), "Two columns"),
        (nmea(river(), lambda line, time: line), "No time that reads like .*: 66"),
        (gzip.compress(CSV)[:-40], "cut short"),
        (zipped(**{"[Content_Types].xml": b""}), "workbook"),
        (zstandard.compress(CSV)[:-40], "cut short"),
        (nmea(river(), lambda line, time: f"2099030406,{line}"), "No time that reads"),
        (nmea(river(), lambda line, time: f"{time:%Y%m%d%H%M},{line}"), "No time that reads"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(data, message):
    with pytest.raises(ModelError, match=message):
        count(data)


def test_a_gatehouse_line_gives_the_time_of_the_next_sentence_alone():
    assert count(nmea(river(), gatehouse)) == count(nmea(river()))
    lines = nmea(river(), gatehouse).splitlines(keepends=True)
    position = next(n for n, line in enumerate(lines) if n > 20 and line.startswith(b"!AIVDM,1,1"))
    del lines[position - 1]
    assert count(b"".join(lines)).rejected["time"] == 1


def test_more_reports_than_memory_allows_meet_a_stated_limit(monkeypatch):
    monkeypatch.setattr(tracks, "MOST_IN_A_BATCH", 5)
    with pytest.raises(LimitError, match="Split it by period"):
        count(CSV)


def mutated(data, chance):
    data = bytearray(data)
    scraps = [b'"', b",", b"\n", b"\0", b"\xff", b"1e999", b"-", b"nan", b"True", b"9" * 30, b"\\"]
    for _ in range(chance.randint(1, 12)):
        at = chance.randrange(len(data))
        scrap = chance.choice([*scraps, chance.randbytes(3), data[at // 2 : at // 2 + 40]])
        data[at : at + chance.choice([0, 1, 1, 9])] = scrap
    return bytes(data[: chance.choice([None, None, chance.randrange(len(data))])])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_a_damaged_record_is_read_or_refused_and_every_row_is_accounted_for(form):
    chance = random.Random(form)
    short = FORMS[form] if "zip" in form else FORMS[form][:1500]
    for _ in range(10):
        try:
            found = count(mutated(short, chance))
        except ModelError:
            continue
        assert found.ships <= found.rows_used <= found.rows
        assert all(rows > 0 for rows in found.rejected.values())


@pytest.mark.filterwarnings("error")
def test_any_payload_under_a_right_checksum_is_read_or_counted():
    chance, lines = random.Random(5), []
    armour = bytes([*range(48, 88), *range(96, 120)])
    for _ in range(3000):
        rest = bytes(chance.choices(armour, k=chance.choice([0, 26, 27, 27, 51, 70, 150])))
        parts = chance.choice([b"1,1,", b"1,1,", b"2,1,3", b"2,2,3", b"2,9,3"])
        body = b"AIVDM,%s,A,%c%s,0" % (parts, chance.choice(b"1235BCH4w"), rest)
        lines.append(b"!%s*%02X,1709553600" % (body, reduce(xor, body)))
    found = count(b"\n".join(lines))
    assert found.rows == 3000
    assert {"malformed", "incomplete", "not_a_ship", "bad_position"} < found.rejected.keys()
