import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accidents import history, services
from accidents.dates import PartialDate
from accidents.models import AccidentCause, Cause, District, InvolvedVessel, Person, Term
from tests.factories import file_draft
from tests.world import MARKER, World


def latest(accident):
    entry = history.entries(accident, personal=True)[0]
    return {
        (row.subject, row.kind): {c.label: (c.before, c.after) for c in row.changes}
        for row in entry.rows
    }


def test_a_revision_tells_what_changed_in_the_accident_and_its_parts(clerk):
    launch, person = InvolvedVessel(name="Launch", length_m=30), Person(name="Person 1")
    accident = file_draft(clerk, deaths=0, parts=[launch, person], district="bhola")
    accident.date, accident.deaths, accident.deaths_approximate = PartialDate(2021, 5), 20, True
    accident.district = District.objects.get(slug="chandpur")
    launch.length_m = 30.25
    fog = AccidentCause(cause=Cause.objects.get(code="PV"))
    services.update_report(accident, by=clerk, version=1, save=[launch, fog], delete=[person])
    assert latest(accident) == {
        ("Accident", "changed"): {
            "Date": ("4 April 2021", "May 2021"),
            "District": ("Bhola", "Chandpur"),
            "Deaths": ("0", "about 20"),
        },
        ("Vessel involved: Launch", "changed"): {"Length (m)": ("30", "30.25")},
        ("Person: Person 1", "removed"): {"Name": ("Person 1", "")},
        (f"Cause of the accident: {fog.cause}", "added"): {"Cause": ("", str(fog.cause))},
    }


def test_a_long_text_shows_only_the_words_that_changed():
    start = "The launch left the ghat at night with all of its lights "
    change = history.Change("narrative", "", start + "on and sank", start + "off and sank")
    expected = [("same", start), ("removed", "on "), ("added", "off "), ("same", "and sank")]
    assert change.pieces == expected


def test_an_earlier_version_keeps_what_was_renamed_or_removed_since(clerk):
    launch, barge = InvolvedVessel(name="Launch"), InvolvedVessel(name="Barge")
    injury = Term.objects.create(kind="injury", slug="short-lived", name="Short-lived")
    person = Person(name="Person 1", aboard=barge, injury=injury)
    accident = file_draft(clerk, parts=[launch, barge, person])
    services.submit_report(accident, by=clerk, version=1)
    accident.place, launch.name = "Elsewhere", "Renamed"
    services.update_report(accident, by=clerk, version=2, save=[launch], delete=[barge, person])
    injury.delete()

    past = history.report_at(accident, history.first_submitted(accident))
    assert (past.accident.place, past.accident.status) == ("Test ghat", "submitted")
    assert [vessel.name for vessel in past.vessels] == ["Launch", "Barge"]
    assert past.people[0].aboard.name == "Barge"
    assert [str(part) for part in history.report_at(accident, 3).parts] == ["Renamed"]
    assert ("Person: Person 1", "removed") in latest(accident)


@pytest.mark.parametrize("page", ["", "history/", "history/2/"])
def test_personal_details_reach_a_reviewer_and_never_an_analyst(db, client_of, page):
    world = World()
    url = f"/accidents/{world.accepted.pk}/{page}"
    assert MARKER in client_of(world.reviewer).get(url).text
    for_analyst = client_of(world.analyst).get(url).text
    assert "Test launch" in for_analyst
    assert MARKER not in for_analyst


def test_a_search_cannot_tell_whether_a_name_is_in_a_report(db, client_of):
    client = client_of(World().analyst)
    assert client.get("/accidents/", {"q": "Test launch"}).context["page"]
    for page in ("/accidents/", "/vessels/"):
        assert not client.get(page, {"q": MARKER}).context["page"]


@pytest.mark.parametrize("page", ["", "history/", "history/2/"])
def test_queries_do_not_grow_with_people_or_revisions(client_of, clerk, page):
    client, counts, injuries = client_of(clerk), [], Term.objects.filter(kind="injury")
    for size in (1, 6):
        launch = InvolvedVessel(name="Launch")
        accident = file_draft(clerk, date=f"1975-0{size}-01", parts=[launch], causes=["PV"])
        for injury in injuries[:size]:
            person = Person(name="<b>Person</b>", aboard=launch, injury=injury)
            services.update_report(accident, by=clerk, version=accident.version, save=[person])
        with CaptureQueriesContext(connection) as queries:
            text = client.get(f"/accidents/{accident.pk}/{page}").text
        assert "&lt;b&gt;Person" in text
        assert "<b>" not in text
        counts.append(len(queries))
    assert counts[0] == counts[1]
