"""Synthetic AIS records of ships on known tracks. pyais writes the sentences."""

import datetime
import io
from functools import reduce
from operator import xor

from pyais.encode import encode_dict

from analysis.engines.traffic.ais.counting import count_traffic
from analysis.engines.traffic.ais.survey import Survey

START = datetime.datetime(2024, 3, 4, 12, tzinfo=datetime.UTC)
#: Metres in a degree at 23° N, on a sphere of the Earth's mean radius.
NORTH_M, EAST_M = 111_195, 102_355
#: It is 1,024 m wide, and forward is north.
GATE = {
    "name": "Mohona",
    "port_latitude": 23,
    "port_longitude": 90.595,
    "starboard_latitude": 23,
    "starboard_longitude": 90.605,
}


def passage(mmsi, east_m, speed_kn=10, start_s=0, ship=(60, 70, 12), north=True):
    """Six reports a minute apart, across the gate. `ship` is a type, a length and a breadth."""
    step = speed_kn * 1852 / 60 / NORTH_M * (1 if north else -1)
    return [
        {
            "mmsi": mmsi,
            "time": START + datetime.timedelta(seconds=start_s + 60 * minute),
            "lat": round(23 + (minute - 2.4) * step, 5),
            "lon": round(90.6 + east_m / EAST_M, 5),
            "speed": speed_kn,
            "ship": ship,
        }
        for minute in range(6)
    ]


def river():
    """In one hour, six launches go north and five cargo vessels south."""
    launches = [passage(405000100 + n, 100 + 20 * n, 12, 660 * n - 60 * (n > 4)) for n in range(6)]
    cargo = [
        passage(405000200 + n, -150 - 10 * n, 6, 600 * n, (70, 55, 10), False) for n in range(5)
    ]
    reports = [report for track in launches + cargo for report in track]
    return sorted(reports, key=lambda report: report["time"])


def marine_cadastre(reports):
    lines = ["MMSI,BaseDateTime,LAT,LON,SOG,VesselName,VesselType,Length,Width"] + [
        "{mmsi},{time:%Y-%m-%dT%H:%M:%S},{lat},{lon},{speed},MV TEST,{},{},{}".format(
            *r["ship"], **r
        )
        for r in reports
    ]
    return "\n".join([*lines, ""]).encode()


def danish(reports):
    words = {60: "Passenger", 70: "Cargo"}
    lines = ["# Timestamp,Type of mobile,MMSI,Latitude,Longitude,SOG,Ship type,Width,Length"] + [
        "{time:%d/%m/%Y %H:%M:%S},Class A,{mmsi},{lat},{lon},{speed},{},{},{}".format(
            words[r["ship"][0]], r["ship"][2], r["ship"][1], **r
        )
        for r in reports
    ]
    return "\r\n".join([*lines, ""]).encode()


def tagged(sentence, time):
    tags = f"s:chandpur,c:{time.timestamp():.0f}"
    return f"\\{tags}*{reduce(xor, tags.encode()):02X}\\{sentence}"


def nmea(reports, stamp=tagged, position_type=1, size_type=5):
    lines, described = [], set()
    for report in reports:
        ship_type, length, breadth = report["ship"]
        size = {"ship_type": ship_type, "to_bow": length - 9, "to_stern": 9, "partno": 1}
        size |= {"to_port": 4, "to_starboard": breadth - 4}
        is_new = size_type and report["mmsi"] not in described
        described.add(report["mmsi"])
        for kind in [position_type, size_type] if is_new else [position_type]:
            fields = {name: report[name] for name in ("mmsi", "lat", "lon", "speed")}
            sentences = encode_dict({"type": kind, **fields, **size}, sentence_type="VDM")
            lines += [stamp(sentence, report["time"]) for sentence in sentences]
    return "\n".join([*lines, ""]).encode()


def count(data, gates=(GATE,), **settings):
    return count_traffic(io.BytesIO(data), Survey(gates=list(gates), **settings))
