"""The list of people and the totals stay in step, whichever door a change comes through."""

import datetime
import re

import pytest

from accidents import display, rules, services
from accidents.choices import Outcome
from accidents.exporting.formats import FORMATS
from accidents.exporting.records import Export
from accidents.models import Accident, Person, WitnessStatement
from tests.accidents.filing.pages import Tab
from tests.accidents.test_admin import address, as_shown
from tests.factories import build_report, file_draft, make_accepted
from tests.registers import imported, run_import


def two_missing():
    return [Person(name=name, outcome="missing") for name in ("Karim Test", "Salma Test")]


def shown(accident):
    stored = Accident.objects.get(pk=accident.pk)
    return display.answer(stored, "deaths"), display.answer(stored, "missing")


@pytest.fixture
def set_outcome(request, administrator, client_of, api_of):
    browser, api, why = client_of(administrator), api_of(administrator), {"reason": "Found"}

    def change(accident, index, outcome):
        person = accident.people.order_by("name")[index]
        if request.param == "form":
            Tab(browser, "entry", accident, "people", person).send(outcome=outcome, **why)
        elif request.param.startswith("admin"):
            inline = request.param == "admin"
            url = address(accident if inline else person)
            answer = {f"people-{index}-outcome" if inline else "outcome": outcome}
            browser.post(url, as_shown(browser, url) | answer | why)
        else:
            url = f"/api/v1/accidents/{accident.pk}/"
            whole = api.get(url).json()
            whole["people"][index]["outcome"] = outcome
            if request.param == "api without ids":
                for entry in whole["people"]:
                    del entry["id"]
            assert api.patch(url, whole | why).status_code == 200

    return change


@pytest.mark.parametrize(
    ("set_outcome", "deaths"),
    [
        *((door, 3) for door in ("form", "admin", "admin's people", "api", "api without ids")),
        *((door, None) for door in ("form", "api")),
    ],
    indirect=["set_outcome"],
)
def test_both_totals_follow_a_changed_outcome_there_and_back(set_outcome, deaths):
    found, taken_back = [("5", "0"), ("3", "2")] if deaths else [("at least 2", "0"), ("", "2")]
    accident = make_accepted(deaths=deaths, missing=2, parts=two_missing())
    for outcome, expected in [("dead", found), ("missing", taken_back)]:
        set_outcome(accident, 0, outcome)
        set_outcome(accident, 1, outcome)
        assert shown(accident) == expected


def test_an_imported_file_that_changes_only_the_outcomes_moves_the_totals(db):
    accident = make_accepted(source="press", deaths=3, missing=2, parts=two_missing())
    accidents = Accident.objects.filter(pk=accident.pk)
    document = b"".join(FORMATS["json"].write(Export(accidents, personal=True))).decode()
    found = re.sub(r'"outcome": ?"missing"', '"outcome": "dead"', document)
    for _ in range(2):
        run_import(found, source="press")
        assert list(accident.people.values_list("outcome", flat=True)) == ["dead", "dead"]
        assert shown(accident) == ("5", "0")


def test_an_imported_figure_with_a_plus_is_shown_as_more_than(db):
    run_import("Date,Deaths\n1/2/2001,200+\n")
    assert shown(imported().get())[0] == "more than 200"


def test_people_found_dead_make_an_accident_with_no_total_very_serious(clerk):
    accident = file_draft(clerk, missing=2, parts=two_missing())
    for version in (1, 2):
        person = Person.objects.filter(accident=accident, outcome="missing").first()
        services.record_found(person, Outcome.DEAD, by=clerk, version=version)
    accident.refresh_from_db()
    assert (accident.deaths, accident.deaths_at_least, accident.missing) == (2, True, 0)
    assert accident.severity == "very-serious"


def test_the_form_says_that_the_totals_moved(clerk, client_of):
    accident = file_draft(clerk, deaths=3, missing=2, parts=two_missing())
    page = Tab(client_of(clerk), "entry", accident, "people", accident.people.first())
    page.send(outcome="dead")
    assert any("Deaths: 4, Missing: 1." in message for message in page.messages)


def test_a_total_that_was_set_with_the_change_is_not_moved_again(clerk):
    accident = file_draft(clerk, deaths=3, missing=2, parts=two_missing())
    person = accident.people.first()
    person.outcome, accident.deaths = "dead", 4
    services.update_report(accident, by=clerk, version=1, save=[person])
    assert shown(accident) == ("4", "1")


@pytest.mark.parametrize(
    ("total", "listed", "removed"),
    [
        ({}, "at least 2", ""),
        ({"deaths": 9}, "9", "9"),
        ({"deaths": 9, "deaths_at_least": True}, "at least 9", "at least 9"),
    ],
)
def test_listing_the_dead_changes_only_a_total_that_was_unknown(clerk, total, listed, removed):
    accident, people = file_draft(clerk, **total), [Person(outcome="dead") for _ in range(2)]
    services.update_report(accident, by=clerk, version=1, save=people)
    assert shown(accident)[0] == listed
    services.update_report(accident, by=clerk, version=2, delete=people)
    assert shown(accident)[0] == removed


@pytest.mark.parametrize(
    ("approximate", "change", "expected"),
    [
        (True, {}, "more than 200"),
        (False, {}, "at least 200"),
        (False, {"deaths": 234}, "234"),
        (True, {"deaths_approximate": False}, "200"),
    ],
)
def test_a_client_that_knows_no_lower_bounds_keeps_one_until_it_gives_an_exact_figure(
    reviewer, api_of, approximate, change, expected
):
    accident = make_accepted(deaths=200, deaths_at_least=True, deaths_approximate=approximate)
    api, url = api_of(reviewer), f"/api/v1/accidents/{accident.pk}/"
    whole = {k: v for k, v in api.get(url).json().items() if not k.endswith("_at_least")}
    assert api.patch(url, whole | change | {"injured": 1, "reason": "Later"}).status_code == 200
    assert shown(accident)[0] == expected


def test_one_name_as_dead_and_as_missing_is_a_warning_that_analysts_do_not_get(
    reviewer, analyst, api_of
):
    people = [Person(name="Md. Karim", outcome="dead"), Person(name="md karim", outcome="missing")]
    url = f"/api/v1/accidents/{make_accepted(parts=people).pk}/"
    assert [w["field"] for w in api_of(reviewer).get(url).json()["warnings"]] == ["people.1.name"]
    assert api_of(analyst).get(url).json()["warnings"] == []


@pytest.mark.parametrize(("day", "doubted"), [(3, ["reported_on", "given_on"]), (4, [])])
def test_a_report_or_statement_dated_before_the_accident_is_a_warning(db, day, doubted):
    date = datetime.date(2021, 4, day)
    statement = WitnessStatement(text="Fog", given_on=date)
    report = build_report("2021-04-04", reported_on=date, parts=[statement])
    assert [finding.field for finding in rules.warnings(report)] == doubted
