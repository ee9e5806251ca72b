import pytest
from django.core.files.base import ContentFile

from accidents.models import Accident, Route, VesselType
from tests.world import png

URL = "/api/v1/accidents/"
COLLISION = {
    "date": "2021-04-04",
    "time": "18:15",
    "type": "collision",
    "followed_by": ["capsize", "sinking"],
    "place": "সৈয়দপুর কয়লাঘাট",
    "district": "narayanganj",
    "deaths": 1,
    "vessels": [{"name": "Launch", "hull_material": "steel"}, {"name": "Barge"}, {"name": "Boat"}],
    "people": [{"name": "Rina", "outcome": "dead", "aboard": 2}],
    "causes": [{"cause": "PV", "stated_weight": 0.25}, {"cause": "OVL", "stated_weight": 0.75}],
}


@pytest.fixture
def api(api_of, clerk):
    return api_of(clerk)


@pytest.fixture
def draft(api):
    return api.post(URL, COLLISION).json()


def change(api, record, **values):
    return api.patch(f"{URL}{record['id']}/", {"version": record["version"], **values})


def faulty(response):
    assert response.status_code == 400
    return [error["field"] for error in response.json()["errors"]]


def test_a_report_is_filed_with_its_parts_as_a_draft_of_the_clerks_office(draft, clerk):
    stored = Accident.objects.get(pk=draft["id"])
    assert (stored.status, stored.office, stored.place) == (
        "draft",
        clerk.office,
        COLLISION["place"],
    )
    assert stored.people.get().aboard.name == "Barge"
    assert [cause["weight"] for cause in draft["causes"]] == [0.25, 0.75]
    assert (draft["date"], draft["time"], draft["district"]) == (
        "2021-04-04",
        "18:15:00",
        "narayanganj",
    )
    assert (draft["missing"], draft["river"], draft["weather"]) == (None, None, None)
    assert draft["actions"] == ["submit", "withdraw"]


def test_a_write_is_answered_with_what_a_read_then_finds(api):
    route = Route.objects.exclude(route_class="").first()
    untidy = COLLISION | {
        **{"place": " Test  ghat ", "narrative": "One\r\ntwo", "route": route.slug},
        **{"latitude": 23, "longitude": 90, "persons_on_board": 9, "licensed_capacity": 5},
        "vessels": [{"registration_number": "M-১২৩", "vessel_type": "launch", "length_m": 20}] * 2,
        "statements": [{"text": "I saw it."}],
    }

    def check(response):
        assert response.status_code in (200, 201), response.content
        assert response.content == api.get(f"{URL}{response.json()['id']}/").content
        return response.json()

    record = check(api.post(URL, untidy))
    record = check(change(api, record, deaths=0, people=[], district="bhola", route=None))
    record = check(change(api, record, vessels=[{"id": record["vessels"][1]["id"]}], causes=[]))
    check(change(api, record, place="Test  ghat  "))


def test_sending_back_what_was_read_changes_nothing(api, draft):
    assert api.patch(f"{URL}{draft['id']}/", draft).json() == draft


def test_a_change_leaves_alone_what_it_does_not_name(api, draft):
    changed = change(api, draft, date="2010-11", place=None).json()
    assert changed == draft | {"date": "2010-11", "place": None, "version": 2}


def test_people_stay_on_their_vessel_when_one_before_it_is_removed(api, draft):
    changed = change(api, draft, vessels=draft["vessels"][1:], people=draft["people"]).json()
    assert [vessel["name"] for vessel in changed["vessels"]] == ["Barge", "Boat"]
    assert changed["people"][0]["aboard"] == 1


def test_a_known_person_can_be_put_aboard_a_vessel_that_is_being_added(api):
    draft = api.post(URL, {"date": "2021", "people": [{"name": "Rina"}]}).json()
    person = {"id": draft["people"][0]["id"], "aboard": 1}
    changed = change(api, draft, vessels=[{"name": "Launch"}], people=[person]).json()
    assert (changed["people"][0]["name"], changed["people"][0]["aboard"]) == ("Rina", 1)


def test_a_stale_change_is_refused_and_overwrites_nothing(api, draft):
    change(api, draft, deaths=5)
    response = change(api, draft, deaths=9)
    assert (response.status_code, response.json()["code"]) == (409, "stale_version")
    assert Accident.objects.get(pk=draft["id"]).deaths == 5


def test_a_retry_files_once_and_another_report_cannot_reuse_the_key(api):
    first, again, other = (
        api.post(URL, body, headers={"Idempotency-Key": "a1"})
        for body in [COLLISION, COLLISION, COLLISION | {"deaths": 2}]
    )
    assert (first.status_code, again.status_code, other.status_code) == (201, 200, 409)
    assert again.json() == first.json()
    assert Accident.objects.filter(source__slug="department").count() == 1


def test_each_bad_value_is_refused_by_its_path(api):
    cases = [
        ({"deths": 1}, "deths"),
        *(({"deaths": value}, "deaths") for value in ["3", True, 1.5, -1, 10**30, [], 0]),
        *(({"date": value}, "date") for value in ["04/04/2021", "2021-02-30", "2199", 2021, None]),
        *(({"time": value}, "time") for value in ["18:15Z", 1815, "25:00"]),
        *(({"place": value}, "place") for value in [5, "a\0b", "x" * 301, {}]),
        *(({"district": value}, "district") for value in ["atlantis", 1, []]),
        ({"declared": "yes"}, "declared"),
        ({"sea_state": "3"}, "sea_state"),
        ({"reported_on": "2021-W01-1"}, "reported_on"),
        ({"latitude": 23.5}, "longitude"),
        ({"followed_by": ["boom"]}, "followed_by.0"),
        ({"status": "accepted"}, "status"),
        ({"source": "press"}, "source"),
        ({"vessels": {}}, "vessels"),
        ({"vessels": [{}] * 21}, "vessels"),
        ({"vessels": [{}, None]}, "vessels.1"),
        ({"vessels": [{}, {"length_m": 0}]}, "vessels.1.length_m"),
        ({"vessels": [{"propulsion": "steel"}]}, "vessels.0.propulsion"),
        ({"vessels": [{"id": 1}]}, "vessels.0.id"),
        ({"vessels": [{"vessel": 10**30}]}, "vessels.0.vessel"),
        ({"people": [{"aboard": 4}]}, "people.0.aboard"),
        ({"causes": [{"cause": "PV"}, {"cause": "PV"}]}, "causes.1.cause"),
        ({"causes": [{"cause": "PV", "weight": 0.5}]}, "causes.0.weight"),
        ({"statements": [{}]}, "statements.0.text"),
    ]
    for values, path in cases:
        assert faulty(api.post(URL, COLLISION | values)) == [path], values
    assert not Accident.objects.filter(source__slug="department").exists()


def test_a_body_that_is_not_one_plain_json_object_is_refused(api):
    bodies = [b"{", b"[]", b"null", b"\xff", b"[" * 5000, b'{"date": "2020", "date": "2021"}']
    bodies += [b'{"date": "2021", %s}' % b for b in [b'"place": "\\ud800"', b'"depth_m": 1e999']]
    for body in bodies:
        assert api.post(URL, body, content_type="application/json").status_code == 400, body[:50]


def test_a_change_cannot_reorder_vessels_or_take_another_reports_part(api, draft):
    other = api.post(URL, COLLISION).json()
    assert faulty(change(api, draft, vessels=draft["vessels"][::-1])) == ["vessels"]
    assert faulty(change(api, draft, people=other["people"])) == ["people.0.id"]
    assert faulty(change(api, draft, status="accepted")) == ["status"]


def test_an_unlikely_value_is_stored_with_a_warning(api, draft):
    changed = change(api, draft, latitude=51.5, longitude=0).json()
    assert [warning["field"] for warning in changed["warnings"]] == ["latitude"]


def test_a_report_is_returned_corrected_and_accepted(api, api_of, reviewer, analyst, draft):
    address, reviewers = f"{URL}{draft['id']}/", api_of(reviewer)
    assert reviewers.post(f"{address}accept/", {"version": 1}).json()["code"] == "wrong_status"
    api.post(f"{address}submit/", {"version": 1})
    assert faulty(reviewers.post(f"{address}return/", {"version": 2})) == ["reason"]
    reviewers.post(f"{address}return/", {"version": 2, "reason": "Count again."})
    api.patch(address, {"version": 3, "deaths": 34})
    api.post(f"{address}submit/", {"version": 4})
    assert reviewers.post(f"{address}accept/", {"version": 4}).json()["code"] == "stale_version"
    assert reviewers.post(f"{address}accept/", {"version": 5}).json()["status"] == "accepted"

    assert faulty(reviewers.patch(address, {"version": 6, "deaths": 35})) == ["reason"]
    for user in [api, api_of(analyst)]:
        assert user.patch(address, {"version": 6, "deaths": 35, "reason": "x"}).status_code == 403
    revisions = api.get(f"{address}history/").json()["results"]
    assert [(r["action"], r["by"], r["reason"]) for r in revisions[2:4]] == [
        ("edited", "clerk", ""),
        ("returned", "reviewer", "Count again."),
    ]
    assert revisions[2]["rows"][0]["changes"] == [
        {"field": "deaths", "label": "Deaths", "before": "1", "after": "34"}
    ]
    assert api.get(f"{address}history/2/").json()["deaths"] == 1


def test_a_reviewer_cannot_accept_their_own_report(api_of, reviewer):
    api = api_of(reviewer)
    address = api.post(URL, COLLISION)["Location"]
    api.post(f"{address}submit/", {"version": 1})
    response = api.post(f"{address}accept/", {"version": 2})
    assert (response.status_code, "your own" in response.json()["detail"]) == (403, True)


def test_an_attachment_is_checked_stored_served_and_removed(api, draft):
    def upload(file):
        address = f"{URL}{draft['id']}/attachments/"
        return api.post(address, {"version": 1, "file": file}, format="multipart")

    assert faulty(upload(ContentFile(b"<script>", name="a.png"))) == ["file"]
    [attachment] = upload(png()).json()["attachments"]
    assert api.get(attachment["path"]).getvalue() == png().read()
    assert api.delete(f"{attachment['path']}?version=1").status_code == 409
    assert api.delete(f"{attachment['path']}?version=2").json()["attachments"] == []


def test_a_disaster_with_500_named_victims_saves(api):
    people = [{"name": f"Victim {n}", "outcome": "dead", "aboard": 1} for n in range(500)]
    response = api.post(URL, COLLISION | {"deaths": 500, "people": people})
    assert len(response.json()["people"]) == 500


def test_a_request_inherits_neither_the_language_nor_the_lists_of_the_one_before(api):
    document = {
        "date": "2021",
        "type": "fire",
        "place": "x" * 999,
        "vessels": [{"vessel_type": "raft"}],
    }
    bangla = api.post(URL, document, headers={"Accept-Language": "bn"})
    assert sorted(faulty(bangla)) == ["place", "vessels.0.vessel_type"]
    assert "characters" not in bangla.text
    VesselType.objects.create(slug="raft", name="Raft", group="passenger")
    english = api.post(URL, document, headers={"Accept-Language": "en"})
    assert faulty(english) == ["place"]
    assert "Ensure this field has no more than" in english.text
