"""The ferry and spill engines at full size: python -m benchmarks.consequence

Each case runs in a process of its own, so that its peak memory is its alone.
"""

import argparse
import json
import math
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.measuring import print_table, run_measured, verdict

MODELS = Path(__file__).parent.parent / "fixtures" / "models"
#: Each case's title, and its limits in seconds and in MB.
CASES = {
    "ferry": ("Ferry, 1,000,000 samples, with band and sensitivity", 2, 500),
    "channel": ("Spill, 10,000 particles for 24 h, straight channel", 5, None),
    "outline": ("The same, winding outline of 4,000 corners", 5, None),
}


def example(slug: str) -> Any:
    return json.loads((MODELS / f"{slug}.json").read_bytes())["inputs"]


def winding_river() -> dict[str, Any]:
    """Synthetic: about 1 km wide, over 60 km from west to east."""
    line = [(89.4 + n * 0.0003, 22.3 + 0.02 * math.sin(n / 60)) for n in range(2000)]
    north, south = ([(x, y + side) for x, y in line] for side in (0.006, -0.006))
    return {
        "shape": "outline",
        "polygons": [[north + south[::-1]]],
        "flow_lines": [line[::5]],
        "spill_longitude": line[600][0],
        "spill_latitude": line[600][1],
        "open_sides": ["east", "west"],
    }


def time_case(case: str) -> None:
    from analysis.engines.consequence.ferry import inputs as ferry_inputs
    from analysis.engines.consequence.ferry import solving as ferry
    from analysis.engines.consequence.spill import inputs as spill_inputs
    from analysis.engines.consequence.spill import solving as spill

    clock, cpu = time.perf_counter(), time.process_time()
    if case == "ferry":
        ferry.solve(ferry_inputs.FerryCollision(**example("ropax") | {"samples": 10**6}), 1)
    else:
        inputs = example("bali-spill") | {"particles": 10_000, "hours": 24}
        inputs |= {"water": winding_river()} if case == "outline" else {}
        spill.solve(spill_inputs.OilSpill(**inputs), 1)
    print(time.perf_counter() - clock, time.process_time() - cpu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--case", choices=CASES, help="time this case here, and print its seconds")
    if case := parser.parse_args().case:
        time_case(case)
        return
    rows = []
    for case, (title, most_seconds, most_mb) in CASES.items():
        usage = run_measured([sys.executable, "-m", "benchmarks.consequence", "--case", case])
        seconds, cpu_seconds = map(float, usage.output.split())
        limits = [f"{most_seconds} s: {verdict(seconds, most_seconds)}"]
        limits += [f"{most_mb} MB: {verdict(usage.peak_mb, most_mb)}"] if most_mb else []
        rows.append([title, seconds, cpu_seconds, usage.peak_mb, "; ".join(limits)])
    print_table("Consequence models", ["Case", "Seconds", "CPU seconds", "Peak MB", "Limit"], rows)


if __name__ == "__main__":
    main()
