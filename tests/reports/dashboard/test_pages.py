import io
from urllib.parse import urlsplit
from xml.etree import ElementTree

import pytest
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from python_calamine import CalamineWorkbook

from accidents.listing import listed_accidents
from accidents.models import District, Source
from analysis.exposure.models import Criterion, Exposure
from analysis.sample import generate_sample
from reports.dashboard import charts
from reports.dashboard.topics import TOPICS
from tests.factories import file_draft, make_accepted
from tests.markup import parse
from tests.world import text_of

PAGES = [reverse(f"dashboard:{name}") for name in [*TOPICS, "cross-table"]]


@pytest.fixture
def client(client_of, analyst):
    return client_of(analyst)


def add_sample(count, first=2012):
    list(generate_sample(count, seed=1, years=range(first, 2022)))


def figures_with_links(page):
    """Each bar, district and cell, as the number that it shows and the query that it leads to."""
    for link in page.all("a"):
        address = urlsplit(link.attributes["href"])
        shown = link.attributes.get("aria-label", link.text).rpartition(" ")[2]
        # A table's row is linked by its name, and a year's name is a number too.
        is_name = not link.attributes.get("aria-label") and f"={shown}" in address.query[-5:]
        if address.path == "/accidents/" and address.query and shown.isdigit() and not is_name:
            yield int(shown), address.query


@pytest.mark.parametrize(
    ("query", "pages"),
    [
        ("", PAGES),
        ("from=2019&to=2020&fiscal=1", ["/"]),
        ("season=monsoon&season=unknown&vessel-group=passenger", ["/", "/dashboard/vessels/"]),
        (
            "involving=launch&involving=ferry&involving=barge&involving=steamer&since=2018-03-05",
            ["/dashboard/involved/", "/dashboard/years/"],
        ),
        ("district=chandpur", ["/", "/dashboard/rivers/"]),
        ("cause=CSW&cause=PV", ["/dashboard/causes/"]),
        ("rows=length&columns=tonnage&vessel-group=passenger", PAGES[-1:]),
        ("rows=fiscal-year&columns=division&from=2019", PAGES[-1:]),
    ],
)
def test_each_bar_cell_and_district_leads_to_as_many_accidents_as_it_shows(
    query, pages, client_of, reviewer, clerk
):
    add_sample(45, first=2018)
    file_draft(clerk, date="2020-08-01")  # a reviewer's list holds it, but no figure does
    client = client_of(reviewer)
    found = {
        figure
        for address in pages
        for figure in figures_with_links(
            parse(client.get(f"{address}?source=sample&source=department&{query}"))
        )
    }
    assert len(found) > 2
    for shown, behind in found:
        assert listed_accidents(reviewer, QueryDict(behind)).count() == shown, behind


def test_a_district_opens_the_list_of_its_own_accidents(client):
    here = make_accepted(district="bhola", type="fire")
    make_accepted(district="bhola", type="capsize")
    make_accepted(district="barguna", type="fire")
    links = parse(client.get("/?source=department&type=fire")).all("a")
    [bhola] = [a for a in links if a.attributes.get("aria-label") == "Bhola: 1"]
    listed = client.get(bhola.attributes["href"]).context["accidents"]
    assert [row.address for row in listed] == [here.get_absolute_url()]


def test_a_new_installation_shows_its_records_beside_the_published_totals(client):
    page = parse(client.get("/"))
    values = [dd.text for dd in page.all("dd", of_class="block-figure-value")]
    assert (values[0], values[-2:]) == ("68", ["604", "5,407+"])
    assert "Press reports: 59 Unverified" in page.text
    assert "No rate or trend is given" in page.text
    assert "Synthetic records" not in page.text


@pytest.mark.parametrize("query", ["from=1900&to=1900", "source=department", "from=2200&fiscal=1"])
def test_an_empty_selection_says_so_on_every_page(client, query):
    for address in PAGES:
        assert "No accident is recorded for this" in text_of(client.get(f"{address}?{query}"))


def test_every_chart_has_a_table_and_downloads_that_say_what_they_hold(client):
    add_sample(40)
    seen = {}
    for address in PAGES:
        page = parse(client.get(f"{address}?source=sample&light=night&light=daylight"))
        assert "Synthetic records are counted here" in page.text
        for panel in page.all("div", of_class="panel"):
            assert panel.rows()
            seen |= {
                a.attributes["href"]: 0 for a in panel.all("p", of_class="downloads")[0].all("a")
            }
    # Tables have no picture, and the sample has no service routes.
    assert (
        len(seen)
        == 2 * len(charts.CHARTS.keys() - {"service-route", "by-year", "action-taken"}) + 2
    )
    for address in seen:
        response = client.get(address)
        assert response["Content-Disposition"].startswith("attachment")
        marks = ["Quraishi 2019"] if "published" in address else ["synthetic", "Light: Night"]
        if ".svg" in address:
            text = " ".join("".join(ElementTree.fromstring(response.content).itertext()).split())
            assert b"href" not in response.content
        else:
            text = text_of(response)
        assert all(mark in text for mark in marks), address


def test_a_download_names_its_unverified_source(client):
    book = client.get("/dashboard/charts/type.xlsx").content
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_index(1).to_python()
    assert sheet[1][0] == "Not verified: Press reports."


def test_a_name_stays_text_on_the_page_and_in_the_picture(client):
    District.objects.filter(slug="chandpur").update(name="<script>x</script>")
    Source.objects.filter(slug="press").update(name="<script>y</script>")
    for address in ("/dashboard/where/", "/dashboard/charts/map.svg"):
        body = client.get(address).content.decode()
        assert "&lt;script&gt;x" in body
        assert "<script>" not in body


@pytest.mark.parametrize(
    ("address", "named"),
    [
        ("/?from=20x1", "20x1"),
        ("/?from=2021&to=2020", "cannot come after"),
        ("/dashboard/where/?district=atlantis", "atlantis"),
        ("/dashboard/cross-table/?rows=colour", "colour"),
        ("/dashboard/cross-table/?measure=cattle", "cattle"),
        ("/dashboard/cross-table.xlsx?columns=colour", "colour"),
        ("/dashboard/charts/years.svg?source=rumour", "rumour"),
    ],
)
def test_a_bad_address_is_refused_by_name(client, address, named):
    response = client.get(address)
    assert response.status_code == 400
    assert named in response.content.decode()


def test_a_dot_names_its_accident_only_to_those_who_may_read_it(client, client_of, clerk):
    accident = make_accepted(latitude=23.2, longitude=90.6)
    for reader, is_linked in ((client, True), (client_of(clerk), False)):
        body = reader.get("/").content.decode()
        assert "shown as dots: 1." in body
        assert (f'href="{accident.get_absolute_url()}"' in body) == is_linked


def test_a_crowded_map_shows_the_latest_dots_and_says_so(client, monkeypatch):
    monkeypatch.setattr(charts, "MOST_DOTS", 2)
    *latest, oldest = (
        make_accepted(date=date, latitude=23.2, longitude=90.6).get_absolute_url()
        for date in ("2021-05-01", "2021-04", "2021")
    )
    body = client.get("/").content.decode()
    assert "only the latest 2 accidents" in body
    assert all(f'"{address}"' in body for address in latest)
    assert f'"{oldest}"' not in body


def test_figures_entered_in_the_admin_give_rates_and_criterion_lines(client_of, administrator):
    client = client_of(administrator)
    Source.objects.filter(slug="department").update(first_year=2021)
    for deaths in (0, 12, 30, 2):
        make_accepted(date="2021", deaths=deaths)
    fleet = {"year": 2021, "vessels": 2000, "passengers": 8_000_000, "credit": "A test"}
    line = {"name": "Tolerable", "deaths": 10, "frequency_per_year": 0.5, "slope": -1}
    client.post(reverse("admin:exposure_exposure_add"), fleet)
    client.post(reverse("admin:exposure_criterion_add"), line)
    address = "/dashboard/risk/?source=department&from=2021&to=2021"

    text = parse(client.get(address)).text
    # Garwood's limits for a count of 4 are 1.09 and 10.24.
    assert "2.0 accidents per 1,000 vessels (95% interval 0.5 to 5.1)" in text
    assert "0.5 accidents per million passenger journeys" in text
    assert "goes above the line “Tolerable”" in text

    change = reverse("admin:exposure_criterion_change", args=[Criterion.objects.get().pk])
    client.post(change, line | {"frequency_per_year": 4})
    assert "stays within the line “Tolerable”" in parse(client.get(address)).text
    for bad in ({"year": 2020, "credit": "A test"}, fleet, fleet | {"year": 2019, "vessels": 0}):
        assert client.post(reverse("admin:exposure_exposure_add"), bad).status_code == 200
    assert Exposure.objects.count() == 1


def test_no_page_asks_more_queries_of_a_larger_register(client):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for address in PAGES:
                assert client.get(f"{address}?source=sample").status_code == 200
        return len(captured)

    add_sample(15)
    few = queries()
    add_sample(120)
    assert queries() == few


def test_a_selection_of_accidents_does_not_make_a_district_prone(client):
    Source.objects.filter(slug="department").update(first_year=2021)
    for district in ("bhola", "barguna"):
        make_accepted(district=district)
    for _ in range(12):
        make_accepted(district="bhola", source="press")
    text = parse(client.get("/dashboard/where/?from=2021&to=2021")).text
    assert "No district has more accidents than chance could explain" in text
