import csv

import pytest
from django.conf import settings
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accidents import services
from accidents.api.serializers import PARTS, AccidentSerializer
from accidents.api.views.reference import LISTS
from accidents.models import Person
from noupath.accounts.models import Office
from tests.factories import make_user
from tests.world import MARKER, World, full_report, text_of

URL = "/api/v1/accidents/"


def test_the_pages_of_a_filtered_list_hold_each_row_of_the_press_file_once(api_of, analyst):
    with (settings.LOCALE_PATHS[0].parents[1] / "fixtures/press-accidents.csv").open() as file:
        expected = len(list(csv.DictReader(file)))
    api, address, ids = api_of(analyst), f"{URL}?source=press&page_size=25", []
    while address:
        page = api.get(address).json()
        address, ids = page["next"], ids + [row["id"] for row in page["results"]]
    assert len(ids) == len(set(ids)) == page["count"] == expected


def test_the_list_finds_what_the_list_page_finds(api_of, client_of, analyst):
    query = "?q=মেঘনা&from=2000&sort=deaths"
    on_page = client_of(analyst).get(f"/accidents/{query}").context["accidents"]
    found = api_of(analyst).get(URL + query).json()["results"]
    assert [row["reference"] for row in found] == [row.reference for row in on_page] != []


def test_a_bad_query_is_refused(api_of, analyst):
    api = api_of(analyst)
    for query in ["typ=fire", "type=boom", "from=x", "page=0", "page_size=501", "counted=x"]:
        assert api.get(f"{URL}?{query}").status_code == 400, query
    assert "Did you mean “district”?" in api.get(f"{URL}?distrct=dhaka").json()["detail"]
    assert api.get(f"{URL}?page=99").status_code == api.get(f"{URL}{10**30}/").status_code == 404


def test_personal_details_reach_a_reviewer_and_never_an_analyst(db, api_of):
    world = World()
    analysts, reviewers = api_of(world.analyst), api_of(world.reviewer)
    for page in ["", "history/", "history/2/"]:
        address = f"{URL}{world.accepted.pk}/{page}"
        assert MARKER in text_of(reviewers.get(address))
        assert MARKER not in text_of(analysts.get(address))
    for address in ["accidents/?q=test", "vessels/?q=test", f"vessels/{world.vessel.pk}/"]:
        text = text_of(reviewers.get(f"/api/v1/{address}"))
        assert ("Test launch" in text, MARKER in text) == (True, False)


def test_another_offices_report_is_not_found(api_of, clerk):
    draft = services.create_report(full_report(), by=clerk)
    api = api_of(make_user("clerk", "other", office=Office.objects.create(name="Barishal")))
    assert api.get(f"{URL}{draft.pk}/").status_code == 404
    assert api.patch(f"{URL}{draft.pk}/", {"version": 1}).status_code == 404
    assert api.get(URL).json()["count"] == api.get("/api/v1/vessels/").json()["count"] == 0


def test_the_reference_lists_give_the_keys_that_reports_use(api_of, clerk):
    api = api_of(clerk)
    lists = {name: api.get(f"/api/v1/{name}/").json() for name in [*LISTS, "filters"]}
    districts = {row["slug"]: row for row in lists["districts"]}
    assert (len(districts), districts["chandpur"]["name_bn"]) == (64, "চাঁদপুর")
    seasons = next(row for row in lists["filters"] if row["key"] == "season")["categories"]
    assert "pre-monsoon" in [season["key"] for season in seasons]


@pytest.mark.parametrize("serializer", [AccidentSerializer, *PARTS.values()])
def test_no_answer_of_the_form_is_missing_from_the_api(serializer):
    stated = {field.name for field in serializer.Meta.model._meta.fields if field.editable}
    assert stated - set(serializer().fields) <= {"id", "accident", "year", "month", "day", "file"}


def test_queries_do_not_grow_with_the_rows(api_of, reviewer):
    api = api_of(reviewer)
    accident = services.create_report(full_report(), by=reviewer)

    def counts():
        for address in [URL, "/api/v1/vessels/", f"{URL}{accident.pk}/"]:
            with CaptureQueriesContext(connection) as queries:
                api.get(address)
            yield len(queries)

    api.get(URL)  # the first use of a token on a day is noted
    before = list(counts())
    services.create_report(full_report(), by=reviewer)
    people = [Person(aboard=vessel) for vessel in accident.vessels.all()]
    services.update_report(accident, by=reviewer, version=1, save=people)
    assert list(counts()) == before
