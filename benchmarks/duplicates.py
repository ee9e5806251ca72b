"""The list of possible duplicates, as one year fills with records that have no month or day.

    python -m benchmarks.duplicates [--records 4000]

One source has that many records in one year, and another a tenth as many in another year. Their
pages are timed in turn. Neither is marked synthetic, since such records are never compared. Every
vessel has a name of its own or the number of a sister ship, so few pairs are found and the page
cannot stop early.
"""

import random
from argparse import Namespace
from functools import partial

from benchmarks.measuring import medians_in_turn, print_table, verdict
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
    districts = list(District.objects.all()[:20])

    def word(syllables: int) -> str:
        return "".join(rng.choices(SYLLABLES, k=syllables)).title()

    def record(source: Source, year: int, number: int) -> Report:
        accident = Accident(source=source, year=year, district=rng.choice(districts))
        accident.type, accident.place = rng.choice(AccidentType.values[:5]), f"{word(4)} ghat"
        accident.deaths = int(rng.paretovariate(1)) % 500
        name = f"{rng.choice(FLEETS)}-{number}" if number % 2 else word(5)
        return Report(accident, [InvolvedVessel(name=f"MV {name}")])

    def page(size: int) -> int:
        shown = client.get("/accidents/duplicates/", {"source": f"of-{size}"})
        return int(shown.content.count(b'<li class="card">'))

    sizes = [options.records // 10, options.records]
    for year, size in zip((1973, 1975), sizes, strict=True):
        source = Source.objects.create(slug=f"of-{size}", name=f"{size} records dated by year")
        services.create_many([record(source, year, number) for number in range(size)], by=None)
    seconds = medians_in_turn([partial(page, size) for size in sizes], repeats=9)
    rows = zip(sizes, map(page, sizes), seconds, strict=True)
    print_table(options.title, ["Records", "Pairs shown", "Seconds"], rows)
    ratio = seconds[1] / seconds[0]
    print(f"\nTen times the records take {ratio:.1f} times as long: {verdict(ratio, LIMIT)}")


if __name__ == "__main__":
    arguments = parser(__doc__, accidents=10)
    arguments.add_argument("--records", type=int, default=4000, metavar="N")
    run_on_each_database(measure, arguments)
