import re

import pytest
from django.core.cache import cache
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext

from accidents.dimensions import DIMENSIONS
from accidents.filters import ListForm
from accidents.models import Accident, District, InvolvedVessel, Vessel, VesselType
from accidents.selection import Selection
from analysis.statistics import breakdown
from noupath.bundled import read_table
from tests.factories import file_draft, make_accepted, make_user


def accidents_in(page):
    addresses = re.findall(r'<th scope="row"><a href="/accidents/(\d+)/"', page.text)
    return [Accident.objects.get(pk=pk) for pk in addresses]


def listed(client, query=""):
    return accidents_in(client.get(f"/accidents/?{query}"))


def test_a_dashboard_link_lists_the_rows_of_the_press_file(client_of, analyst):
    rows = read_table("press-accidents.csv")
    monsoon = [row["date"] for row in rows if "2021-06" <= row["date"] < "2021-10"]
    query = "source=press&season=monsoon&from=2021&to=2021&counted=1&sort=oldest"
    assert [a.date.isoformat() for a in listed(client_of(analyst), query)] == monsoon


def test_each_tables_largest_row_lists_as_many_accidents_as_it_counts(client_of, reviewer, clerk):
    file_draft(clerk)
    client = client_of(reviewer)
    for key in DIMENSIONS:
        row = max(breakdown(Selection(), key).rows, key=lambda row: row.counts.accidents)
        page = client.get("/accidents/", {key: row.key, "counted": 1}).context["page"]
        assert page.paginator.count == row.counts.accidents, key


def test_a_clerk_lists_and_reads_only_their_own_offices_reports(client_of, clerk):
    own, other = file_draft(clerk), file_draft(make_user("clerk", "elsewhere"))
    client = client_of(clerk)
    assert listed(client) == [own]
    for page in ("", "history/", "history/1/"):
        assert client.get(f"/accidents/{other.pk}/{page}").status_code == 404


def test_status_and_office_narrow_the_list(client_of, reviewer, clerk):
    own, other = file_draft(clerk), file_draft(reviewer)
    client = client_of(reviewer)
    assert listed(client, "status=draft") == [other, own]
    assert listed(client, f"office={clerk.office_id}") == [own]
    assert listed(client, f"q={own.number}") == [own]


def test_an_unknown_toll_sorts_after_no_deaths(client_of, analyst):
    for deaths in (0, None, 7):
        make_accepted(deaths=deaths)
    accidents = listed(client_of(analyst), "source=department&sort=deaths")
    assert [accident.deaths for accident in accidents] == [7, 0, None]


def test_pages_hold_every_accident_once(client_of, analyst):
    client = client_of(analyst)
    assert len({a.pk for page in (1, 2) for a in listed(client, f"page={page}")}) == 59 + 9


def test_synthetic_records_show_only_on_request_and_say_so(client_of, analyst):
    sample, client = make_accepted(source="sample", date="2025-12-31"), client_of(analyst)
    assert sample not in listed(client)
    assert client.get("/accidents/?source=sample").text.count(">Synthetic</span>") == 2
    assert "did not happen" in client.get(sample.get_absolute_url()).text
    assert ">Unverified</span>" in client.get("/accidents/?source=press").text


@pytest.mark.parametrize("query", ["from=21", "type=fier", "office=x", "status=open", "sort=up"])
def test_a_bad_filter_is_named_and_lists_nothing(client_of, analyst, query):
    response = client_of(analyst).get(f"/accidents/?{query}")
    assert response.status_code == 400
    assert f"“{query.split('=')[1]}”" in response.text
    assert "accidents" not in response.context


def test_the_form_keeps_every_value_of_a_link(db):
    form = ListForm(QueryDict("type=fire&type=capsize&year=2021&counted=1&page=3"))
    assert str(form["type"]).count(" selected") == 2
    assert "multiple" in str(form["type"])
    chips = {chip.text: QueryDict(chip.without) for chip in form.chips()}
    assert chips["Type: Fire"] == QueryDict("type=capsize&year=2021&counted=1")
    assert "Year: 2021" in chips


def test_a_vessels_page_lists_its_accidents_but_no_draft(client_of, analyst, clerk):
    def vessel(**fields):
        return [InvolvedVessel(registration_number="M-77", **fields)]

    old = make_accepted(date="2010", parts=vessel(name="Old name", length_m=30, year_built=1990))
    new = make_accepted(date="2020", parts=vessel(name="New name", length_m=32))
    file_draft(clerk, date="2021", parts=[*vessel(length_m=99), InvolvedVessel(name="Unseen")])
    client = client_of(analyst)
    page = client.get(old.vessels.get().vessel.get_absolute_url())
    assert accidents_in(page) == [new, old]
    assert {("Length (m)", "32"), ("Year built", "1990")} < set(page.context["particulars"])
    assert client.get(Vessel.objects.get(name="Unseen").get_absolute_url()).status_code == 404
    assert not client.get("/vessels/?q=unseen").context["page"]


@pytest.mark.parametrize("page", ["/accidents/", "/vessels/"])
def test_queries_do_not_grow_with_the_rows(client_of, reviewer, page):
    client, counts = client_of(reviewer), []
    for query in ("miraj", ""):
        with CaptureQueriesContext(connection) as queries:
            client.get(page, {"q": query})
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_row_and_the_kept_filter_lists_show_what_is_stored_now(client_of, analyst):
    vessels = [InvolvedVessel(name="<b>Alpha"), InvolvedVessel(registration_number="M-7")]
    make_accepted(district="bhola", river="Meghna", deaths=0, parts=vessels)
    client, query = client_of(analyst), "/accidents/?source=department&district=bhola"
    page = client.get(query).text
    for shown in ("&lt;b&gt;Alpha, M-7<", ">Meghna, Bhola<", '"Deaths">0<', '"Missing">not known<'):
        assert shown in page
    assert '"bhola" selected>Bhola<' in page
    assert '"bhola">Bhola<' in client.get("/accidents/").text
    District.objects.filter(slug="bhola").update(name="Renamed")
    assert '"bhola" selected>Renamed<' in client.get(query).text


def test_a_row_says_what_is_approximate_unnamed_or_only_recorded(client_of, analyst):
    launch = VesselType.objects.get(slug="launch")
    vessels = [InvolvedVessel(), InvolvedVessel(vessel_type=launch), InvolvedVessel(name="Zed")]
    make_accepted(type="fire", district="bhola", deaths=50, deaths_approximate=True, parts=vessels)
    make_accepted(type="", type_as_recorded="Swamped", place="", landmark="Buoy 7", missing=3)
    client, query = client_of(analyst), "/accidents/?source=department"
    page = client.get(query).text
    assert f"<small>Unnamed vessel, {launch.name}, Zed<" in page
    for shown in ('"Deaths">about 50<', '"Missing">3<', ">Swamped <small><", ">Buoy 7 <small><"):
        assert shown in page
    in_bangla = client.get(query, headers={"accept-language": "bn"}).text
    assert f", {launch.name_bn}, Zed<" in in_bangla
    assert "<small>ভোলা<" in in_bangla


def test_the_reference_lists_are_kept_apart_for_each_language(client_of, analyst, settings):
    settings.FILTER_LISTS_KEPT_S = 3600
    client = client_of(analyst)
    try:
        assert '"bhola">Bhola<' in client.get("/accidents/").text
        District.objects.filter(slug="bhola").update(name="Renamed")
        assert '"bhola">Bhola<' in client.get("/accidents/").text
        assert '"bhola">ভোলা<' in client.get("/accidents/", headers={"accept-language": "bn"}).text
    finally:
        cache.clear()
