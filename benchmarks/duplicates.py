"""The list of possible duplicates, as one year fills with records that have no month or day.

    python -m benchmarks.duplicates [--records 4000]

The page is timed with a tenth of the records and then with all. They are in a real source, since
synthetic ones are never compared. Every vessel has a name of its own or the number of a sister
ship, so few pairs are found and the page cannot stop early.
"""

import random
from argparse import Namespace

from benchmarks.measuring import median_seconds, print_table, verdict
from benchmarks.scratch import parser, run_on_each_database, signed_in_client

LIMIT = 12
SYLLABLES = [consonant + vowel for consonant in "bdgjklmnprst" for vowel in "aiu"]
FLEETS = ["Sundarban", "Parabat", "Farhan", "Tipu", "Mitali", "Kirtankhola", "Surabhi", "Rafraf"]


def measure(options: Namespace) -> None:
    from accidents import services
    from accidents.choices import AccidentType
    from accidents.models import Accident, District, InvolvedVessel, Source
    from accidents.report import Report

    rng, client = random.Random(1), signed_in_client()
    source = Source.objects.create(slug="by-year", name="Records dated by year")
    districts = list(District.objects.all()[:20])

    def word(syllables: int) -> str:
        return "".join(rng.choices(SYLLABLES, k=syllables)).title()

    def record(number: int) -> Report:
        accident = Accident(source=source, year=1975, district=rng.choice(districts))
        accident.type, accident.place = rng.choice(AccidentType.values[:5]), f"{word(4)} ghat"
        accident.deaths = int(rng.paretovariate(1)) % 500
        name = f"{rng.choice(FLEETS)}-{number}" if number % 2 else word(5)
        return Report(accident, [InvolvedVessel(name=f"MV {name}")])

    def page() -> int:
        return len(client.get("/accidents/duplicates/").content.split(b'<li class="card">')) - 1

    rows, stored = [], 0
    for size in (options.records // 10, options.records):
        services.create_many([record(number) for number in range(stored, size)], by=None)
        stored = size
        rows.append((size, page(), median_seconds(page)))
    print_table(options.title, ["Records", "Pairs shown", "Seconds"], rows)
    ratio = rows[1][2] / rows[0][2]
    print(f"\nTen times the records take {ratio:.1f} times as long: {verdict(ratio, LIMIT)}")


if __name__ == "__main__":
    arguments = parser(__doc__, accidents=10)
    arguments.add_argument("--records", type=int, default=4000, metavar="N")
    run_on_each_database(measure, arguments)
