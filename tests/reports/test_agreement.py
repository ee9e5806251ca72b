"""Page, API, command, workbook and PDF give the figures that are counted here, in plain Python.

Each choice below is stored with the row that it belongs in, so the expected figures come from
neither the database nor `accidents.dimensions`.
"""

import calendar
import io
import json
import random
from collections import defaultdict

import pytest
from django.core.management import call_command
from django.urls import reverse
from python_calamine import CalamineWorkbook

from accidents import services
from accidents.dimensions import DIMENSIONS
from accidents.duplicates.services import merge
from accidents.models import Accident, InvolvedVessel, Route, VesselType
from reports.dashboard.topics import TOPICS
from reports.figures import breakdown_title
from reports.workbook import HEADER_ROW
from tests.factories import build_report, file_draft, make_accepted
from tests.markup import parse
from tests.world import pages_of

TOLLS = ("deaths", "missing", "injured")
UNKNOWN = "Not recorded"
#: Their own tests count these by hand. Here the outputs need only agree with each other.
FROM_THE_CALENDAR = ("day-or-night", "festival")
SEASONS = dict.fromkeys([12, 1, 2], "Winter (Dec-Feb)")
SEASONS |= dict.fromkeys([3, 4, 5], "Pre-monsoon (Mar-May)")
SEASONS |= dict.fromkeys([6, 7, 8, 9], "Monsoon (Jun-Sep)")
SEASONS |= dict.fromkeys([10, 11], "Post-monsoon (Oct-Nov)")
DATES = ["2021", "2021-02", "2021-03-01", "2021-06-30", "2021-07", "2021-09-30", "2021-10-01"]
#: Lists of (what is stored, the rows that it counts in).
OF_ACCIDENT = [
    [({"type": name.lower()}, {"type": name}) for name in ("Collision", "Fire", "Capsize")],
    [
        ({"district": "chandpur"}, {"district": "Chandpur", "division": "Chattogram"}),
        ({"district": "bhola"}, {"district": "Bhola", "division": "Barishal"}),
        ({"district": "barguna"}, {"district": "Barguna", "division": "Barishal"}),
    ],
    [
        ({"route": "shambhupara-demra"}, {"route": "Class I", "named-route": "Shambhupara–Demra"}),
        ({"route_class": "III"}, {"route": "Class III"}),
    ],
    [({"light": name.lower()}, {"light": name}) for name in ("Daylight", "Night")],
    [({"weather": name.lower()}, {"weather": name}) for name in ("Fog", "Rain")],
    [
        ({"persons_on_board": 901, "licensed_capacity": 900}, {"overloading": "Overloaded"}),
        ({"persons_on_board": 900, "licensed_capacity": 900}, {"overloading": "Within capacity"}),
    ],
]
OF_VESSEL = [
    [
        ({"vessel_type": name.lower()}, {"vessel-type": name, "vessel-group": "Passenger vessel"})
        for name in ("Launch", "Ferry")
    ],
    [
        ({"length_m": 9.99}, {"length": "Under 10 m"}),
        ({"length_m": 10}, {"length": "10 to under 20 m"}),
        ({"length_m": 50}, {"length": "50 m and over"}),
    ],
    [
        ({"gross_tonnage": 149.9}, {"tonnage": "50 to under 150 GT"}),
        ({"gross_tonnage": 150}, {"tonnage": "150 to under 500 GT"}),
    ],
]


def draw(chance, lists):
    stored, rows = {}, {}
    for options in lists:
        fields, labels = chance.choice([*options, ({}, {})])
        stored, rows = stored | fields, rows | labels
    for name, model in {"route": Route, "vessel_type": VesselType}.items():
        if name in stored:
            stored[name] = model.objects.get(slug=stored[name])
    return stored, rows


def draw_accident(chance, date, **fixed):
    stored, rows = draw(chance, OF_ACCIDENT)
    tolls = {toll: chance.choice([None, 0, chance.randint(1, 250)]) for toll in TOLLS}
    vessels = [draw(chance, OF_VESSEL) for _ in range(chance.randint(0, 3))]
    rows |= {"year": date[:4]} | (vessels[0][1] if vessels else {})
    if month := int(date[5:7] or 0):
        fiscal = "2021-22" if month >= 7 else "2020-21"
        rows |= {"month": calendar.month_name[month], "season": SEASONS[month]}
        rows |= {"fiscal-year": fiscal}
    if time := fixed.get("time"):
        rows["hour"] = f"{time[:2]}:00–{time[:2]}:59"
    if tolls["deaths"]:
        rows["severity"] = "Very serious"
    elif tolls["deaths"] == 0 and ("type" in rows or tolls["missing"] or tolls["injured"]):
        rows["severity"] = "Marine casualty"
    parts = [InvolvedVessel(name="Test vessel", **fields) for fields, _rows in vessels]
    return build_report(date, parts, **{"type": ""} | stored | tolls | fixed), rows | tolls


@pytest.fixture
def counted(clerk):
    """The accidents of 2021 that count. The register also holds several that must not."""
    chance = random.Random(5)
    drawn = [draw_accident(chance, chance.choice(DATES)) for _ in range(70)]
    drawn.append(draw_accident(chance, "2021-12-31", time="23:30"))
    drawn.append(draw_accident(chance, "2021-01-01", time="00:15"))
    services.create_many([report for report, _facts in drawn], by=None)
    for report, _facts in drawn[:3]:
        kept = Accident.objects.get(pk=report.accident.pk)
        merge(make_accepted(date=str(kept.year), deaths=999), into=kept, by=None, reason="Twice")
    make_accepted(date="2020-12-31", time="23:30", deaths=999)
    make_accepted(date="2022-01-01", time="00:15", deaths=999)
    make_accepted(date="2021-05-05", deaths=999, source="sample")
    file_draft(clerk, date="2021-05-05", deaths=999)
    return [facts for _report, facts in drawn]


def add_up(accidents):
    """Accidents, deaths, missing, injured, and accidents whose death toll is not known."""
    known = [[a[toll] for a in accidents if a[toll] is not None] for toll in TOLLS]
    sums = [sum(numbers) if numbers else None for numbers in known]
    return [len(accidents), *sums, len(accidents) - len(known[0])]


def by_hand(accidents, by):
    groups = defaultdict(list)
    for accident in accidents:
        groups[accident.get(by, UNKNOWN)].append(accident)
    return {label: add_up(group) for label, group in [*groups.items(), ("Total", accidents)]}


def of_json(result):
    keys = ["accidents", *TOLLS, "deaths_unknown"]
    rows = [*result["rows"], result["total"] | {"label": "Total"}]
    return {row["label"]: [row[key] for key in keys] for row in rows if row["accidents"]}


def number(cell):
    return None if cell in ("", "–") else float(str(cell).replace(",", ""))


def of_table(rows, total):
    figures = {}
    for label, accidents, share, *tolls in rows:
        if accidents and number(accidents):
            share = float(share[:-1]) / 100 if isinstance(share, str) else share
            assert share == pytest.approx(number(accidents) / total, abs=0.00051)
            figures[label] = [number(cell) for cell in (accidents, *tolls)]
    return figures


def sheets_by_title(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names[1:]]
    # Of two sheets with one title, the first.
    return {sheet[0][0]: sheet[HEADER_ROW + 1 :] for sheet in reversed(sheets)}


def written(value):
    return "–" if value is None else f"{value:,}"


def test_page_api_command_workbook_and_pdf_agree(counted, analyst, client_of, api_of, tmp_path):
    query, options = "source=department&from=2021&to=2021", ["--source", "department"]
    client, api, total = client_of(analyst), api_of(analyst), len(counted)
    pages = [parse(client.get(f"{reverse(f'dashboard:{name}')}?{query}")) for name in TOPICS]
    on_pages = {f.all("figcaption")[0].text: f.rows() for p in pages for f in p.all("figure")}
    pdf_path, book_path = tmp_path / "report.pdf", tmp_path / "report.xlsx"
    files = ["--out", pdf_path, "--workbook", book_path]
    call_command("yearly_report", "2021", *options, *files, stdout=io.StringIO())
    in_workbook = sheets_by_title(book_path.read_bytes())
    pdf = " ".join(pages_of(pdf_path.read_bytes()))

    for by in DIMENSIONS:
        expected, out = by_hand(counted, by), io.StringIO()
        period = ["--from", "2021", "--to", "2021"]
        call_command("statistics", "--by", by, "--json", *period, *options, stdout=out)
        if by in FROM_THE_CALENDAR:
            expected = of_json(json.loads(out.getvalue())) | {"Total": expected["Total"]}
        assert of_json(json.loads(out.getvalue())) == expected, f"command, by {by}"
        answer = api.get(f"/api/v1/statistics/?by={by}&{query}").json()
        assert of_json(answer) == expected, f"API, by {by}"
        if expected.keys() == {UNKNOWN, "Total"}:
            continue  # nothing here records it, so it has no table
        if by.endswith("year"):
            continue  # the page and the report give these as a series, which is checked below
        title = breakdown_title(by)
        download = client.get(f"/dashboard/charts/{by}.xlsx?{query}").content
        assert of_table(on_pages[title], total) == expected, f"page, by {by}"
        assert of_table(sheets_by_title(download)[title], total) == expected, f"download, by {by}"
        assert of_table(in_workbook[title], total) == expected, f"workbook, by {by}"
        printed = pdf[pdf.index(title) :].partition("100.0%")
        for label, (accidents, *tolls) in expected.items():
            row = [label, str(accidents), f"{accidents / total:.1%}", *map(written, tolls)]
            assert " ".join(row) in printed[0] + printed[1] + printed[2][:30], f"PDF, by {by}"

    whole = add_up(counted)
    headline = [written(value) for value in whole[:4]]
    for page in pages:
        assert [dd.text for dd in page.all("dd", of_class="block-figure-value")[:4]] == headline
    assert [row[1] for row in in_workbook["Key figures"][:4]] == whole[:4]
    assert " ".join(headline) in pdf
    for tables in (on_pages, in_workbook):
        [year] = [row for row in tables["Recorded accidents, year by year"] if row[0] == "2021"]
        assert [number(cell) for cell in (year[1], *year[-4:])] == whole
        mapped = {name: n for name, n in tables["Map: Accidents by district"] if n and number(n)}
        districts = by_hand(counted, "district")
        assert {name: number(n) for name, n in mapped.items()} == {
            name: districts[name][0] for name in districts.keys() - {UNKNOWN, "Total"}
        }

    address = f"/dashboard/cross-table/?{query}&rows=season&columns=length&measure=deaths"
    [table] = parse(client.get(address)).all("table")
    lengths = [heading.text for heading in table.all("thead")[0].all("th")[1:]]
    for season, *cells in table.rows():
        of_season = [a for a in counted if season in (a.get("season", UNKNOWN), "Total")]
        deaths = {label: row[1] for label, row in by_hand(of_season, "length").items()}
        assert list(map(number, cells)) == [deaths.get(length, 0) for length in lengths]
