"""What placing adds to an import: the same rows, with and without reading their places.

Every run is a new process and a new database, and only the command itself is timed, with the
building of the gazetteer's index. The rows are synthetic. Their places are drawn from the
gazetteer, in both languages, and a fifth of the rows have a position.
"""

import csv
import random
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.importing import HEADINGS, write_register
from benchmarks.measuring import print_table, run_measured, verdict
from benchmarks.scratch import DATABASES, ROOT, installation, parser

MOST_ADDED_PERCENT = 25
IMPORT = """
import sys, time, django
from io import StringIO
from noupath.processes import collect_garbage_less_often
collect_garbage_less_often()  # as every command and job does
django.setup()
from django.core.management import call_command
from accidents.importing.management.commands import import_register
from accidents.models import Accident
from accidents.places.deriving import Deriver
if sys.argv[2] == "off":
    Deriver.fill = lambda self, accident: None
start, cpu = time.perf_counter(), time.process_time()
call_command(
    "import_register", sys.argv[1], "--source", "benchmark", stdout=StringIO(), stderr=StringIO()
)
print(time.perf_counter() - start, time.process_time() - cpu)
print(Accident.objects.filter(source__slug="benchmark", district__isnull=False).count())
"""


def main() -> None:
    arguments = parser(__doc__, accidents=20_000)
    arguments.add_argument(
        "--wordings", type=int, metavar="N", help="default: a quarter of the rows"
    )
    arguments.add_argument("--repeats", type=int, default=3, metavar="N")
    options = arguments.parse_args()
    database, rows = options.database or "sqlite", options.accidents
    wordings = options.wordings or rows // 4
    runs: dict[str, list[list[float]]] = {"off": [], "on": []}
    with tempfile.TemporaryDirectory() as folder:
        write_places(path := Path(folder) / "register.csv", rows, wordings)
        for mode in [*runs] * options.repeats:
            with installation(database, 0):
                output = run_measured([sys.executable, "-c", IMPORT, str(path), mode]).output
            runs[mode].append([float(figure) for figure in output.split()])
    without, placing = ([statistics.median(c) for c in zip(*r, strict=True)] for r in runs.values())
    added = [100 * (placing[n] / without[n] - 1) for n in (0, 1)]
    print_table(
        f"Importing {rows:,} synthetic rows with {wordings:,} wordings into {DATABASES[database]}",
        ["Import", "Seconds", "CPU seconds", "Rows with a district"],
        [
            ("Without placing", *without[:2], int(without[2])),
            ("With placing", *placing[:2], int(placing[2])),
            ("Added (%), at most 25", *added, verdict(added[0], MOST_ADDED_PERCENT)),
        ],
    )


def write_places(path: Path, rows: int, wordings: int) -> None:
    """The importing benchmark's register, with places and routes instead of its districts."""
    draw = random.Random(1)
    upazilas = {row["pcode"]: row for row in table("gazetteer/upazilas.csv")}
    rivers = {row["upazila_pcode"]: row["river"] for row in table("gazetteer/river-upazilas.csv")}
    places = [row for row in table("gazetteer/places.csv") if row["upazila_pcode"] in rivers]
    texts = []
    for place in draw.choices(places, k=wordings):
        upazila, river = upazilas[place["upazila_pcode"]], rivers[place["upazila_pcode"]]
        forms = [
            f"{river} river near {place['name']}, {upazila['district'].title()}",
            f"{place['name']}, {upazila['name']} upazila",
            f"off {place['name']} ghat, {upazila['name']}, on the {river}",
            f"{upazila['name_bn']} উপজেলার {place['name_bn']} এলাকায়",
        ]
        texts.append((draw.choice(forms), upazila["name"], place["lat"], place["lon"]))
    write_register(path, rows)
    with path.open(encoding="utf-8", newline="") as file:
        register = list(csv.DictReader(file))
    headings = [
        *(h for h in HEADINGS if h != "District"),
        "Accident route",
        "Latitude",
        "Longitude",
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headings, extrasaction="ignore")
        writer.writeheader()
        for number, row in enumerate(register):
            text, end, latitude, longitude = texts[number % wordings]
            row |= {"Place of accident": text, "Accident route": f"Dhaka-{end}"}
            if latitude and draw.random() < 0.2:
                row["Latitude"] = f"{float(latitude) + draw.uniform(-0.003, 0.003):.5f}"
                row["Longitude"] = longitude
            writer.writerow(row)


def table(name: str) -> list[dict[str, str]]:
    with (ROOT / "fixtures" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


if __name__ == "__main__":
    main()
