import datetime
from unittest import mock

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError
from django.db.models import ProtectedError
from django.utils import timezone

from accidents import services
from accidents.choices import Outcome
from accidents.models import Accident, Cause, InvolvedVessel, Person, Vessel
from noupath.accounts.models import Office
from tests.factories import build_report, file_draft, make_accepted, make_user


def update(accident, by, **changes):
    return services.update_report(accident, by=by, version=accident.version, **changes)


def test_reports_are_numbered_within_the_year_of_filing_in_bangladesh(clerk):
    def number_at(*utc):
        now = datetime.datetime(*utc, tzinfo=datetime.UTC)
        with mock.patch.object(timezone, "now", return_value=now):
            return file_draft(clerk).number

    assert number_at(2025, 12, 31, 17, 0) == "2025-0001"
    assert number_at(2025, 12, 31, 17, 59) == "2025-0002"
    assert number_at(2025, 12, 31, 18, 0) == "2026-0001"


def test_the_same_key_files_once_and_uses_one_number(clerk):
    first = services.create_report(build_report(), by=clerk, idempotency_key="k")
    again = services.create_report(build_report(), by=clerk, idempotency_key="k")
    assert again.pk == first.pk
    assert file_draft(clerk).number.endswith("-0002")


def test_an_analyst_cannot_file(analyst):
    with pytest.raises(PermissionDenied):
        file_draft(analyst)


def test_a_clerk_cannot_change_another_offices_report(clerk):
    other = make_user("clerk", "other clerk", office=Office.objects.create(name="Barishal"))
    with pytest.raises(PermissionDenied):
        update(file_draft(clerk), other)


def test_the_second_of_two_editors_is_refused(clerk):
    mine = file_draft(clerk, deaths=1)
    theirs = Accident.objects.get(pk=mine.pk)
    mine.deaths, theirs.deaths = 2, 3
    update(theirs, clerk)
    with pytest.raises(services.StaleVersionError) as refusal:
        update(mine, clerk)
    assert refusal.value.current.deaths == 3


def test_saving_without_a_change_makes_no_revision(clerk):
    accident = file_draft(clerk, narrative="a\nb", parts=[InvolvedVessel(name="A")], causes=["FMM"])
    accident.narrative = "a\r\nb "
    assert update(accident, clerk, save=accident.vessels.all()) is None


def test_changing_an_accepted_report_needs_a_reason_which_history_keeps(reviewer):
    accident = make_accepted(deaths=1)
    accident.deaths = 2
    with pytest.raises(ValidationError, match="reason"):
        update(accident, reviewer)
    revision = update(accident, reviewer, reason="Body found")
    assert (revision.version, revision.by, revision.reason) == (2, reviewer, "Body found")
    assert list(accident.history.order_by("version").values_list("deaths", "history_user")) == [
        (1, None),
        (2, reviewer.pk),
    ]


def test_no_accident_can_be_deleted(db):
    with pytest.raises(ProtectedError):
        make_accepted().delete()


def test_causes_share_the_weight_equally_as_they_come_and_go(clerk):
    accident = file_draft(clerk, causes=["FMM", "NWK", "PV", "OS"])
    assert [entry.weight for entry in accident.causes.all()] == [0.25] * 4
    update(accident, clerk, delete=accident.causes.all()[:2])
    assert [entry.weight for entry in accident.causes.all()] == [0.5] * 2


def test_two_causes_can_swap_rows(clerk):
    accident = file_draft(clerk, causes={"FMM": 0.75, "NWK": 0.25})
    first, second = accident.causes.all()
    first.cause, second.cause = second.cause, first.cause
    update(accident, clerk, save=[first, second])
    assert dict(accident.causes.values_list("cause__code", "weight")) == {"NWK": 0.75, "FMM": 0.25}


def test_removing_the_first_vessel_promotes_the_second_and_keeps_its_people(clerk):
    first, second = InvolvedVessel(name="A"), InvolvedVessel(name="B")
    accident = file_draft(clerk, parts=[first, second, Person(name="Person 1", aboard=first)])
    update(accident, clerk, delete=[first])
    assert list(accident.vessels.values_list("name", "position")) == [("B", 1)]
    assert list(Person.history.order_by("version").values_list("version", "aboard")) == [
        (1, first.pk),
        (2, None),
    ]
    assert InvolvedVessel.history.get(name="A", history_type="-").version == 2


def test_a_part_of_another_report_is_refused(clerk):
    other = file_draft(clerk, parts=[InvolvedVessel(name="A")])
    with pytest.raises(ValidationError, match="not part of this report"):
        update(file_draft(clerk), clerk, save=other.vessels.all())


def test_a_missing_person_found_dead_moves_between_the_totals(clerk):
    accident = file_draft(clerk, deaths=4, missing=2, parts=[Person(outcome="missing")])
    services.record_found(accident.people.get(), Outcome.DEAD, by=clerk, version=1)
    accident.refresh_from_db()
    assert (accident.deaths, accident.missing, accident.people.get().outcome) == (5, 1, "dead")


def test_vessels_are_one_hull_by_registration_number_but_never_by_name(clerk):
    for number in ["M-৭ 01", "m701", ""]:
        file_draft(clerk, parts=[InvolvedVessel(name="MV Twin", registration_number=number)])
    hulls = Vessel.objects.filter(name="MV Twin")
    assert sorted(hull.involvements.count() for hull in hulls) == [1, 2]


def test_a_bulk_write_stores_and_records_what_a_single_one_does(clerk):
    def report():
        vessel = InvolvedVessel(name="MV 100%s", length_m=31.6)
        died = datetime.date(2021, 4, 5)
        person = Person(name="Person 1", outcome="dead", aboard=vessel, date_of_death=died)
        return build_report(
            time=datetime.time(23, 30),
            followed_by=["capsize"],
            deaths=1,
            district="bhola",
            declared=True,
            parts=[vessel, person],
            causes=[Cause.OVERLOADING],
        )

    single, bulk = services.create_report(report(), by=clerk), report()
    services.create_many([bulk], by=clerk)

    columns = ["time", "followed_by", "district", "declared", "overloading", "created_by"]
    for manager in (Accident.objects, Accident.history):
        one, other = manager.filter(id__in=[single.pk, bulk.accident.pk]).values(*columns)
        assert one == other
    assert Person.history.get(accident=bulk.accident).aboard.name == "MV 100%s"
    assert Person.objects.get(accident=bulk.accident).date_of_death == datetime.date(2021, 4, 5)
    assert Accident.objects.followed_by("capsize").count() == 2


@pytest.mark.parametrize(
    "values",
    [
        {"deaths": -1},
        {"type": "nor'wester"},
        {"month": None},
        {"month": 4, "day": 31},
        {"latitude": 23.0},
        {"type": "fire", "type_detail": "vessels"},
    ],
)
def test_the_database_itself_refuses_impossible_values(db, values):
    with pytest.raises(IntegrityError):
        Accident.objects.filter(pk=make_accepted().pk).update(**values)
