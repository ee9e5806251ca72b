import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accidents import sections, services
from accidents.filing.progress import task_list
from accidents.models import (
    AccidentCause,
    Cause,
    InvolvedVessel,
    Person,
    Recommendation,
    Route,
    WitnessStatement,
)
from accidents.report import Report
from tests.factories import file_draft, make_user
from tests.world import full_report


@pytest.mark.parametrize(
    ("slug", "typed", "stored"),
    [
        (
            "event",
            {"date": "Nov 2019", "time": "২:৩০ pm", "followed_by": ["sinking", "", "fire"]},
            {"month": 11, "day": None, "time": datetime.time(14, 30)}
            | {"followed_by": ["sinking", "fire"]},
        ),
        ("event", {"followed_by": ["nothing", "", ""]}, {"followed_by": []}),
        (
            "place",
            {"latitude": "23° 15' N", "longitude": "৯০.৬২৫", "landmark_distance_m": "1,000 ft"},
            {"latitude": 23.25, "longitude": 90.625, "landmark_distance_m": 304.8},
        ),
        (
            "toll",
            {"deaths": "০", "missing": "50+", "injured": "not known"},
            {"deaths": 0, "missing": 50, "missing_approximate": True, "injured": None},
        ),
        ("conditions", {"sea_state": "0", "light": "night"}, {"sea_state": 0, "light": "night"}),
        (
            "reporter",
            {"reported_on": "5/4/2021", "declared": "on"},
            {"reported_on": datetime.date(2021, 4, 5), "declared": True},
        ),
    ],
)
def test_answers_are_read_as_typed_and_survive_being_saved_again(tab, draft, slug, typed, stored):
    page = tab("section", draft, slug)
    assert page.send(**typed).status_code == 302
    page.reload()
    page.send()
    draft.refresh_from_db()
    assert {name: getattr(draft, name) for name in stored} == stored
    assert draft.version == 2


@pytest.mark.parametrize(
    ("slug", "typed", "field", "complaint"),
    [
        ("place", {"latitude": "23.5"}, "longitude", "needs both"),
        ("place", {"latitude": "23 75", "longitude": "90"}, "latitude", "under 60 minutes"),
        ("place", {"place": "x" * 301}, "place", "at most 300"),
        ("place", {"river": "a\0b"}, "river", "Null characters"),
        ("toll", {"deaths": "-1"}, "deaths", "not a count"),
        ("toll", {"deaths": "200000"}, "deaths", "from 0 to 100,000"),
        ("toll", {"licensed_capacity": "12.5"}, "licensed_capacity", "whole number"),
        ("event", {"type_detail": "intentional"}, "type_detail", "does not fit"),
        ("event", {"followed_by": ["nothing", "fire"]}, "followed_by", "either"),
        ("conditions", {"wind_speed_kn": "12,5"}, "wind_speed_kn", "decimal mark"),
        ("reporter", {"reported_on": "2021"}, "reported_on", "day, month and year"),
        ("reporter", {"reported_on": "1/1/2099"}, "reported_on", "future"),
    ],
)
def test_an_impossible_answer_is_an_error_beside_its_field(
    tab, draft, slug, typed, field, complaint
):
    page = tab("section", draft, slug)
    page.send(**typed)
    assert list(page.errors) == [field]
    assert complaint in page.errors[field]
    assert typed.items() <= page.answers.items()
    assert draft.revisions.count() == 1


@pytest.mark.parametrize(
    ("slug", "typed", "warning"),
    [
        ("place", {"latitude": "51.5", "longitude": "0"}, "outside Bangladesh"),
        ("toll", {"deaths": "30", "persons_on_board": "20"}, "outnumber those on board"),
    ],
)
def test_an_unlikely_answer_is_saved_and_shown_once_more(tab, draft, slug, typed, warning):
    page = tab("section", draft, slug)
    assert page.send(**typed).url == page.url
    assert draft.revisions.count() == 2
    page.reload()
    assert any(warning in field.help_text for field in page.form)
    assert page.send().url != page.url
    assert warning in tab("check", draft).response.text


def test_an_untouched_answer_keeps_the_digits_that_the_page_does_not_show(tab, clerk):
    draft = file_draft(clerk, latitude=23 + 1 / 3, longitude=90.5)
    tab("section", draft, "place").send(river="Meghna")
    draft.refresh_from_db()
    assert (draft.river, draft.latitude) == ("Meghna", 23 + 1 / 3)


def test_another_route_brings_its_own_class(tab, clerk):
    first, second = (Route.objects.filter(route_class=name).first() for name in ("I", "II"))
    draft = file_draft(clerk, route=first)
    tab("section", draft, "place").send(route=second.pk)
    draft.refresh_from_db()
    assert draft.route_class == "II"


def test_continue_walks_a_draft_through_every_section_to_the_check(tab, draft):
    page, seen = tab("section", draft, "event"), []
    while not page.url.endswith("/check/"):
        seen.append(page.url.split("/")[-2])
        page.reload()
        page.url = page.response.context.get("then") or page.send().url
    assert seen == [section.slug for section in sections.SECTIONS]


def test_a_change_made_from_the_check_leads_back_to_it(tab, draft):
    page = tab("section", draft, "toll")
    page.url += "?then=check"
    assert page.url in tab("check", draft).response.text
    assert page.send(deaths="1").url.endswith("/check/")


def test_the_task_list_counts_what_is_needed_and_names_what_is_missing(clerk):
    draft = file_draft(clerk, narrative="Fog.", deaths=0, missing=0, injured=0)
    tasks = task_list(Report.load(draft))
    assert (tasks.complete, tasks.needed) == (1, 9)  # nobody was hurt, so no people are needed
    assert tasks.tasks[0].gaps == ["Local time"]


def test_a_clerk_of_another_office_finds_nothing_to_edit(client_of, draft):
    stranger = client_of(make_user("clerk", "elsewhere"))
    assert stranger.post(f"/accidents/{draft.pk}/edit/toll/", {"deaths": 1}).status_code == 404


def test_causes_take_weights_as_shares_or_percentages(tab, draft):
    page = tab("section", draft, "causes")
    page.send(causes=["PV", "OS"], weight_PV="৭৫%", weight_OS="0.5", weight_FMM="stray")
    assert list(page.errors.values()) == ["The weights add up to 1.25. They must add up to 1."]
    page.send(weight_OS="0.25")
    assert {c.cause.code: c.weight for c in draft.causes.all()} == {"PV": 0.75, "OS": 0.25}
    page.reload()
    page.send(causes=["PV", "FMM"], weight_PV="")
    assert {c.cause.code: c.weight for c in draft.causes.all()} == {"PV": 0.5, "FMM": 0.5}


@pytest.mark.parametrize("query", ["FOG", "কুয়াশা"])
def test_searching_the_causes_keeps_the_ticks_and_saves_nothing(tab, draft, query):
    page = tab("section", draft, "causes")
    page.send(causes=["OS"], q=query, enter="")
    chosen, groups = page.form.listed()
    assert [option.cause.code for option in chosen] == ["OS"]
    assert [o.cause.code for group in groups for o in group.options] == ["PV"]
    assert not draft.causes.exists()


def test_no_page_makes_more_queries_for_more_rows(client_of, clerk, reviewer):
    accident = services.create_report(full_report(), by=clerk)
    services.submit_report(accident, by=clerk, version=1)
    client, base = client_of(reviewer), f"/accidents/{accident.pk}"
    urls = [f"{base}/{page}/" for page in ("edit", "check", "review", "edit/people/add")]
    urls += [f"{base}/edit/{section.slug}/" for section in sections.SECTIONS if section.is_list]
    urls += [f"/accidents/{page}/" for page in ("new", "review", "recommendations")]

    def queries():
        counts = {}
        for url in urls:
            with CaptureQueriesContext(connection) as captured:
                assert client.get(url).status_code == 200
            counts[url] = len(captured)
        return counts

    file_draft(reviewer, date="1990")
    few = queries()
    for number, cause in enumerate(Cause.objects.exclude(code="PV")[:3]):
        vessel = InvolvedVessel(name=f"Boat {number}", length_m=5, breadth_m=9)
        parts = [vessel, Person(aboard=vessel), WitnessStatement(text="Fog.")]
        parts += [AccidentCause(cause=cause), Recommendation(text="Buoys.", addressee="BIWTA")]
        services.update_report(accident, by=clerk, version=accident.version, save=parts)
        advice = [Recommendation(text="Lights.", addressee="BIWTA")]
        services.submit_report(file_draft(clerk, date="1991", parts=advice), by=clerk, version=1)
        file_draft(reviewer, date="1992")
    assert queries() == few
