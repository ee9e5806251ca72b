import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import translation

from accidents import services
from accidents.casework import names, selectors
from accidents.casework.amounts import in_taka
from accidents.casework.deadlines import Calendar
from accidents.casework.models import Answer, Compensation, DayOff, Extension, Inquiry
from accidents.casework.papers import was_in_order
from accidents.casework.rules import payment_warnings
from accidents.casework.services import adopt_toll, close_case, reopen_case, update_case
from accidents.dates import PartialDate
from accidents.models import Accident, InvolvedVessel, Person
from accidents.report import Report
from accidents.selection import Selection
from analysis import statistics
from reports.casework import situation
from tests.accidents.casework.cases import add, body, day, toll


def test_a_clerk_logs_a_figure_on_an_accepted_report_and_a_reviewer_adopts_it(
    fire, clerk, reviewer
):
    earlier, later = toll(deaths=30), toll("fire-service", "10:00", deaths=32, injured=70)
    add(fire, clerk, earlier, later)
    assert selectors.tolls_to_review(Accident.objects.all()).count() == 2
    with pytest.raises(PermissionDenied, match="Only a reviewer"):
        adopt_toll(fire.tolls.last(), by=clerk, version=fire.version)
    fire.refresh_from_db()
    assert fire.deaths == 16

    adopt_toll(fire.tolls.last(), by=reviewer, version=fire.version)

    fire.refresh_from_db()
    assert (fire.deaths, fire.missing, fire.injured) == (32, 100, 70)
    assert [entry.standing for entry in fire.tolls.all()] == ["set-aside", "official"]


def test_a_figure_stops_being_official_when_the_totals_move_on(fire, reviewer):
    add(fire, reviewer, toll(deaths=30, missing=80, standing="official"))
    missing = fire.people.get(outcome="missing")
    services.record_found(missing, "dead", by=reviewer, version=fire.version, reason="Found")
    assert (fire.deaths, fire.missing, fire.tolls.get().standing) == (31, 79, "superseded")


def test_the_case_file_leaves_the_statistics_alone(case):
    total = statistics.survey(Selection(sources=["department"]), []).total
    assert (total.accidents, total.deaths, total.missing) == (1, 16, 100)


def test_working_days_pass_over_the_weekend_and_an_administrators_holiday(db):
    thursday = day("2021-12-23")
    assert Calendar().after(thursday, 3, "calendar") == day("2021-12-26")
    assert Calendar().after(thursday, 3, "working") == day("2021-12-28")
    DayOff.objects.create(name="Holiday", first_day=day("2021-12-27"))
    assert Calendar().after(thursday, 3, "working") == day("2021-12-29")


def test_an_inquiry_is_overdue_from_the_day_after_its_last_extension(fire, clerk):
    terms = {"appointed_on": day("2021-12-24"), "days_allowed": 7, "day_kind": "calendar"}
    inquiry = Inquiry(authority=body("biwta"), **terms)
    add(fire, clerk, inquiry, Extension(inquiry=inquiry, until=day("2022-01-10")))
    assert selectors.overdue(Accident.objects.all(), day("2022-01-10")) == []
    [late] = selectors.overdue(Accident.objects.all(), day("2022-01-11"))
    assert (late.kind, late.due_on) == ("inquiry", day("2022-01-10"))


def test_only_the_latest_answer_sets_a_recommendations_status(case, clerk):
    recommendation = case.recommendations.get()
    assert recommendation.status == "implemented"
    old = {"answered_on": day("2022-01-15"), "text": "No.", "status": "declined"}
    add(case, clerk, Answer(recommendation=recommendation, **old))
    assert case.recommendations.get().status == "implemented"


def test_a_victim_with_compensation_cannot_be_removed(case, reviewer):
    with pytest.raises(ValidationError, match="refers to “Abdul Karim”"):
        services.update_report(
            case, by=reviewer, version=case.version, reason="Tidy", delete=case.people.all()
        )


def test_an_issued_situation_report_cannot_be_changed_or_removed(case, reviewer):
    issued = case.situation_reports.get()
    with pytest.raises(ValidationError, match="cannot be changed"):
        update_case(case, by=reviewer, version=case.version, delete=[issued])
    issued.wording = "{}"
    with pytest.raises(ValidationError, match="cannot be changed"):
        add(case, reviewer, issued)


def test_closing_keeps_what_is_still_open_and_locks_the_case(case, clerk, reviewer):
    with pytest.raises(PermissionDenied):
        close_case(case, by=clerk, version=case.version, note="Over")
    with pytest.raises(ValidationError, match="still open"):
        close_case(case, by=reviewer, version=case.version)
    close_case(case, by=reviewer, version=case.version, note="The search has ended.")

    assert case.closures.get().left_open.splitlines() == [
        "Figures in the toll log that are neither adopted nor set aside: 1",
        "People still missing: 100",
        "Deaths with no compensation recorded: 15",
        "Compensation due and not paid (Tk): 50,000",
    ]
    assert not selectors.open_accidents(Accident.objects.all())
    with pytest.raises(PermissionDenied, match="closed"):
        add(case, clerk, toll(deaths=40))
    reopen_case(case, by=reviewer, version=case.version, reason="A body was found.")
    assert list(selectors.open_accidents(Accident.objects.all())) == [case]


def test_one_body_paying_twice_is_a_warning_and_two_bodies_are_not():
    karim, same = Person(name="Abdul Karim"), Person(name="আব্দুল করিম")

    def warned(*entries):
        made = [Compensation(person=p, authority_id=a, purpose="death") for p, a in entries]
        return [message for _row, _field, message in payment_warnings(made)]

    assert warned((karim, 1), (karim, 2), (Person(), 1), (Person(), 1)) == []
    assert "listed twice" in warned((karim, 1), (karim, 1))[0]
    assert "also listed for Abdul Karim" in warned((karim, 1), (same, 1))[0]


@pytest.mark.parametrize(
    ("asked", "listed", "is_found"),
    [
        ("Rahima Begum", "রহিমা বেগম", True),
        ("মোঃ আব্দুল করিম", "Abdul Karim", True),
        ("Mohammad Hossain", "Md. Hosen", True),
        ("Abdur Rahman", "Abdurrahman", True),
        ("Zahid", "জাহিদ হাসান", True),
        ("Fatema Akhter", "ফাতেমা আক্তার", True),
        ("Abdul Karim Hawlader", "Abdul Karim", True),
        ("Abdul Karim", "Abdul Jalil", False),
        ("Md. Karim", "Md. Salam", False),
        ("?", "Karim", False),
    ],
)
def test_a_name_is_found_in_either_script_and_by_its_sound(asked, listed, is_found):
    assert bool(names.likeness(asked, listed)) == is_found


@pytest.mark.parametrize(
    ("date", "papers", "verdict"),
    [
        ("2021-12-24", {"survey_expires_on": day("2021-12-23")}, False),
        ("2021-12-24", {"survey_expires_on": day("2021-12-24")}, True),
        ("2021-12", {"survey_expires_on": day("2021-12-10")}, None),
        ("2021-12-24", {"survey": "not-needed"}, True),
        ("2021-12-24", {"survey": "valid", "route_permit": ""}, None),
        ("2021-12-24", {"master_certificate": "none"}, False),
    ],
)
def test_a_vessel_is_in_order_only_if_all_three_papers_were(date, papers, verdict):
    vessel = InvolvedVessel(**{"route_permit": "valid", "master_certificate": "valid"} | papers)
    assert was_in_order(vessel, PartialDate.fromisoformat(date)) is verdict


def test_amounts_are_grouped_in_lakhs_in_bangla():
    assert in_taka(12_345_678) == "12,345,678"
    with translation.override("bn"):
        assert in_taka(12_345_678) == "1,23,45,678"


def test_a_count_of_the_injured_says_nothing_of_the_dead(fire, clerk, reviewer):
    add(fire, clerk, toll(deaths=30), toll("fire-service", "10:00", injured=70))
    adopt_toll(fire.tolls.last(), by=reviewer, version=fire.version)

    assert selectors.tolls_to_review(Accident.objects.all()).get().deaths == 30
    remarks = situation.facts_of(Report.load(Accident.objects.get(pk=fire.pk)))["remarks"]
    assert f"{body('fire-service')} (Injured)," in remarks[1]
