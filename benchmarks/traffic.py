"""AIS records against pandas, and a large waterway: python -m benchmarks.traffic [--memory]"""

import argparse
import sys
import tempfile
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.engines.traffic.ais.counting import count_traffic
from analysis.engines.traffic.ais.survey import Findings, Gate, Survey
from analysis.engines.traffic.collisions import predict_collisions
from analysis.engines.traffic.waterway import Waterway
from benchmarks.measuring import median_seconds, medians_in_turn, print_table, run_measured, verdict

SHIPS, EVERY_S, START_S = 500, 30, 1_709_510_400
HEADINGS = (
    "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,"
    "Width,Draft,Cargo,TransceiverClass\n"
)
SURVEY = Survey(
    gates=[
        Gate(
            name=f"Gate {latitude}",
            port_latitude=latitude,
            port_longitude=90.59,
            starboard_latitude=latitude,
            starboard_longitude=90.61,
        )
        for latitude in (23.05, 23.1, 23.15)
    ]
)


def moments(rows: int):
    """Synthetic ships that shuttle along 22 km of river, each reporting twice a minute."""
    random = np.random.default_rng(1)
    speed_kn, start = random.uniform(5, 14, SHIPS).round(1), random.uniform(0, 0.4, SHIPS)
    lane, second = random.normal(0.002, 0.001, SHIPS), random.integers(0, EVERY_S, SHIPS)
    for step in range(rows // SHIPS):
        time_s = step * EVERY_S + second
        sailed = (start + speed_kn * time_s / 3600 / 60) % 0.4
        east = np.where(sailed < 0.2, lane, -lane) + random.normal(0, 0.0002, SHIPS)
        columns = START_S + time_s, 23.2 - abs(sailed - 0.2), 90.6 + east, speed_kn
        yield enumerate(zip(*(column.tolist() for column in columns), strict=True))


def write_table(path: Path, rows: int) -> None:
    ships = [
        f"182.4,181.0,MV SYNTHETIC {n},IMO{9000000 + n},S2A{n},{(60, 70, 80, 31)[n % 4]},0,"
        f"{20 + n % 100},{6 + n % 10},3.2,70,A\n"
        for n in range(SHIPS)
    ]
    with path.open("w") as file:
        file.write(HEADINGS)
        for moment in moments(rows):
            file.writelines(
                f"{405000000 + n},{np.datetime64(at, 's')},{lat:.5f},{lon:.5f},{speed},{ships[n]}"
                for n, (at, lat, lon, speed) in moment
            )


def write_sentences(path: Path, rows: int) -> None:
    armour = [chr(code + 48 + 8 * (code > 39)) for code in range(64)]
    with path.open("w") as file:
        for moment in moments(rows):
            for n, (at, lat, lon, speed) in moment:
                bits = 1 << 162 | (405000000 + n) << 130 | round(speed * 10) << 108
                bits |= round(lon * 600_000) << 79 | round(lat * 600_000) << 52
                payload = "".join(armour[bits >> shift & 63] for shift in range(162, -1, -6))
                body = f"AIVDM,1,1,,A,{payload},0"
                file.write(f"!{body}*{reduce(xor, body.encode()):02X},{at}\n")


def count(path: Path) -> Findings:
    with path.open("rb") as file:
        found = count_traffic(file, SURVEY)
    assert found.rows_used == found.rows
    assert all(way.fits for ways in found.gates.values() for way in ways.values())
    return found


def waterway(size: int) -> dict:
    """Every class sails both ways on every leg, and every leg crosses the next."""
    names = [str(n) for n in range(size)]
    return {
        "classes": [
            {"name": name, "length_m": 30 + n, "breadth_m": 6 + n / 9, "speed_kn": 5 + n / 9}
            | {"speed_sd_kn": 1}
            for n, name in enumerate(names)
        ],
        "legs": [{"name": name, "length_m": 2000} for name in names],
        "crossings": [
            {"name": f"X{n}", "first_leg": names[n - 1], "second_leg": name, "angle_deg": 60}
            for n, name in enumerate(names)
        ],
        "traffic": [
            {"place": leg, "ship_class": name, "ships_a_year": 100 + n}
            for leg in names
            for n, name in enumerate(names)
        ],
        "lanes": [{"place": leg, "mean_m": 100, "sd_m": 90 + n} for n, leg in enumerate(names)],
        "causation": dict.fromkeys(["head_on", "overtaking", "crossing"], 1e-4),
    }


def measure_speed(folder: Path, rows: int) -> list[list[object]]:
    write_table(table := folder / "ais.csv", rows)
    ours, peer = medians_in_turn([lambda: count(table), lambda: pd.read_csv(table)], 3)
    write_sentences(sentences := folder / "ais.nmea", rows // 5)
    nmea = median_seconds(lambda: count(sentences), 1)
    data = waterway(100)
    legs = median_seconds(lambda: predict_collisions(Waterway.model_validate(data)))
    return [
        [f"{rows:,} CSV rows to traffic tables (s)", ours, "", ""],
        ["pandas.read_csv of the same file (s)", peer, "", ""],
        ["Ratio", ours / peer, 3, verdict(ours / peer, 3)],
        [f"{rows // 5:,} NMEA sentences to traffic tables (s)", nmea, "", ""],
        ["100 legs and 100 crossings by 100 classes (s)", legs, 1, verdict(legs, 1)],
    ]


def measure_memory(folder: Path, rows: int) -> list[list[object]]:
    write_table(table := folder / "ais.csv", rows)
    usage = run_measured([sys.executable, "-m", "benchmarks.traffic", "--only-count", str(table)])
    return [
        [f"{rows:,} CSV rows, peak memory (MB)", usage.peak_mb, 1024, verdict(usage.peak_mb, 1024)],
        [f"{rows:,} CSV rows (s)", usage.seconds, "", ""],
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--memory", action="store_true", help="also read ten times as many rows")
    parser.add_argument("--only-count", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.only_count:
        count(options.only_count)
        return
    with tempfile.TemporaryDirectory() as folder:
        # Memory comes first, since a new process starts from its parent's peak.
        memory = measure_memory(Path(folder), 10 * options.rows) if options.memory else []
        results = measure_speed(Path(folder), options.rows) + memory
    print_table("Traffic models", ["Measure", "Result", "Limit", "Verdict"], results)


if __name__ == "__main__":
    main()
