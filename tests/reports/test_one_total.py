"""Over seeded registers, every total of the PDF, the workbook, the page and the API is one number.

The number is worked out here from the counting rules, with no help from `Selection`.
"""

import io
import random
import re

import pytest
from django.core.management import call_command
from python_calamine import CalamineWorkbook

from accidents.duplicates.services import merge
from accidents.models import Accident, Source
from accidents.services import create_many
from reports.workbook import HEADER_ROW
from tests.factories import build_report
from tests.markup import parse
from tests.world import pages_of

pytestmark = pytest.mark.django_db
YEAR = 1975  # No bundled record is so old.
SOURCES = {
    "old": {},
    "police": {},
    "empty": {},
    "papers": {"is_selection": True},
    "fires": {"covers_type": "fire"},
}


def draw_register(chance, complete):
    """Each accident as its year, its dead, and the sources of its records."""
    for slug, fields in SOURCES.items():
        stated = {"first_year": YEAR - 1, "last_year": YEAR} if slug in complete else {}
        Source.objects.create(slug=slug, name=slug, is_verified=True, **fields, **stated)
    accidents, reports = [], []
    for number in range(24):
        year, deaths = chance.choice([YEAR - 1, YEAR, YEAR]), chance.choice([None, 0, 2, 31])
        sources = chance.sample(["old", "police", "papers", "fires"], chance.choice([1, 1, 1, 2]))
        fields = {
            "date": chance.choice([f"{year}", f"{year}-03", f"{year}-12-31"]),
            "type": "fire" if "fires" in sources else chance.choice(["collision", "capsize", ""]),
            "district": chance.choice(["bhola", "chandpur", None]),
        }
        accidents.append((year, deaths, sources))
        reports.append(
            [
                build_report(source=s, source_ref=str(number), deaths=deaths, **fields)
                for s in sources
            ]
        )
    create_many([report for records in reports for report in records], by=None)
    for records in reports:
        kept, *duplicates = (Accident.objects.get(pk=report.accident.pk) for report in records)
        for duplicate in duplicates:
            merge(duplicate, into=kept, by=None, reason="Twice")
    return accidents


@pytest.mark.parametrize(
    ("seed", "complete", "named"),
    [
        (1, [], []),
        (2, ["old"], []),
        (3, ["old", "fires"], ["old", "papers", "fires"]),
        (4, ["fires"], ["papers", "empty"]),
        (5, ["old", "police"], []),
        (6, ["old"], ["empty"]),
    ],
)
def test_every_total_is_the_same(seed, complete, named, analyst, client_of, api_of, tmp_path):
    accidents = draw_register(random.Random(seed), complete)
    counting = set(named or (["old", "police"] if "old" in complete else SOURCES))
    tolls = [deaths for year, deaths, own in accidents if year == YEAR and counting & set(own)]
    count, dead = len(tolls), sum(filter(None, tolls))
    assert count > 2 or named == ["empty"]

    pdf, book = tmp_path / "r.pdf", tmp_path / "r.xlsx"
    options = [f"--source={slug}" for slug in named] + ["--out", pdf, "--workbook", book]
    call_command("yearly_report", str(YEAR), *options, stdout=io.StringIO())
    query = f"from={YEAR}&to={YEAR}" + "".join(f"&source={slug}" for slug in named)

    total = api_of(analyst).get(f"/api/v1/statistics/?by=type&{query}").json()["total"]
    assert (total["accidents"], total["deaths"]) == (count, dead)
    shown = parse(client_of(analyst).get(f"/?{query}")).all("dd", of_class="block-figure-value")
    assert ([figure.text for figure in shown[:2]] or ["0", "0"]) == [str(count), str(dead)]

    workbook = CalamineWorkbook.from_path(book)
    sheets = [workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names[1:]]
    totals = {
        (row[1], row[sheet[HEADER_ROW].index("Deaths")])
        for sheet in sheets
        if sheet[HEADER_ROW][1] == "Accidents" and "Deaths" in sheet[HEADER_ROW]
        for row in sheet
        if row[0] in ("Total", str(YEAR))
    }
    assert totals == {(count, dead)}

    text = " ".join(pages_of(pdf.read_bytes()))
    if not count:
        assert "No accidents are recorded" in text
        return
    for pattern, expected in {
        r"Accidents Deaths Missing Injured (\d+) (\d+)": (count, dead),
        r"Total (\d+) 100\.0% (\d+)": (count, dead),
        r"(\d+) people died in the (\d+) accidents": (dead, count),
        r"of the (\d+) accidents|: \d+ of (\d+) \(": (count,),
        rf"number of accidents was (\d+) in {YEAR}|accident \(records: (\d+)": (count,),
        r"Total 604 100\.0% (\d+)": (count,),
    }.items():
        ours = text if "604" in pattern else text.replace("Total 604", "")
        found = {tuple(map(int, filter(None, m.groups()))) for m in re.finditer(pattern, ours)}
        assert found == {expected}, pattern
    [line] = set(re.findall(r"Counted: accepted reports from ([^.]+)\.", text))
    assert sum(map(int, re.findall(r"\d+", line))) == count
