"""Deaths on every chart, the table by year, and the maps."""

import gzip

import pytest

from accidents.models import District, InvolvedVessel, River, Source, Upazila
from accidents.selection import Selection
from analysis.statistics import breakdown
from reports import maps, waterways
from reports.charts import svg
from tests.factories import make_accepted
from tests.markup import parse

pytestmark = pytest.mark.django_db


@pytest.fixture
def page(client_of, analyst):
    client = client_of(analyst)
    return lambda address, query="": parse(client.get(f"{address}?source=department&{query}"))


def labels(page):
    return [link.attributes.get("aria-label") for link in page.all("a")]


def test_charts_the_map_and_the_cross_table_show_and_rank_by_deaths(page):
    for _ in range(2):
        make_accepted(type="collision", deaths=1, district="dhaka", causes=["FMM"])
    make_accepted(type="fire", deaths=38, deaths_at_least=True, district="bhola", causes=["OVL"])
    shown = labels(page("/", "measure=deaths"))
    assert shown.index("Fire – Deaths: 38+") < shown.index("Collision – Deaths: 2")
    assert {"Bhola: 38+", "Dhaka: 2", "2021 – Deaths: 40+"} <= set(shown)
    assert "Overloading – Deaths: 38+" in labels(page("/dashboard/causes/", "measure=deaths"))
    rows = page("/dashboard/cross-table/", "measure=deaths").rows()
    assert [(row[0], row[-1]) for row in rows[-3:]] == [
        ("Fire", "38+"),
        ("Collision", "2"),
        ("Total", "40+"),
    ]


def test_one_table_has_each_years_measures(page):
    Source.objects.filter(slug="department").update(first_year=2020, last_year=2021)
    make_accepted(date="2019", deaths=3, parts=[InvolvedVessel(name="A"), InvolvedVessel(name="B")])
    make_accepted(date="2021", deaths=0, injured=4, vessel_damage="total-loss")
    assert page("/dashboard/years/").rows()[-4:] == [
        ["2021", "1", "0", "1", "0", "0", "–", "4", "0", "Complete"],
        ["2020", "0", "0", "0", "0", "0", "0", "0", "0", "Complete"],
        ["2019", "1", "1", "1", "2", "3", "–", "–", "0", "Not known to be complete"],
        ["Total", "2", "1", "2", "2", "3", "–", "4", "0", ""],
    ]


def test_the_page_names_what_it_leaves_out_and_lists_it(client_of, analyst):
    Source.objects.filter(slug="department").update(first_year=2021, last_year=2021)
    client = client_of(analyst)
    page = parse(client.get("/?from=2021&to=2021"))
    assert "known only from Press reports (9)" in page.text
    [link] = page.all("p", of_class="left-out")[0].all("a")
    assert client.get(link.attributes["href"]).context["page"].paginator.count == 9


def test_a_map_of_one_district_shades_its_upazilas_and_stretches(page):
    monpura = Upazila.objects.get(slug="BD10090065")
    make_accepted(district="bhola", upazila=monpura, named_river=River.objects.get(slug="meghna"))
    assert f"{monpura}: 1" in labels(page("/", "district=bhola"))
    assert f"Meghna at {monpura}, Bhola: 1" in labels(page("/dashboard/rivers/", "district=bhola"))
    bhola = Selection(["department"], filters={"district": ["bhola"]})
    drawn = maps.stretch_map(breakdown(bhola, "stretch"), selection=bhola)
    west, south, east, north = drawn.waters.frame
    assert west < 90.95 < east < west + 2
    assert south < 22.25 < north < south + 2
    # Monpura island lies at about 22.0-22.4 N, 90.9-91.0 E.
    points = [point for line in drawn.reaches[0].lines for point in line]
    assert points
    assert all(90.75 < x < 91.15 and 21.8 < y < 22.55 for x, y in points)


def test_every_district_can_be_framed_with_its_outline():
    for pcode in District.objects.values_list("pcode", flat=True):
        frame = waterways.frame_of([pcode])
        assert waterways.outline(pcode, frame), pcode
        assert all(ring for rings in waterways.water(frame) for ring in rings), pcode
        assert all(waterways.rivers(frame).values()), pcode


def test_the_national_map_credits_its_water_and_stays_small():
    drawn = maps.area_map(breakdown(Selection(), "district"))
    assert "© OpenStreetMap contributors" in drawn.note
    assert len(drawn.waters.rivers) >= 70
    assert len(gzip.compress(svg.render(drawn).encode())) < 150_000
