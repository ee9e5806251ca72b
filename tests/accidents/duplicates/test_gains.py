"""What a kept record takes from its duplicate, and gives back."""

import pytest

from accidents import services
from accidents.duplicates.services import fill_merged, merge, take_out_of_merges, unmerge
from accidents.models import Accident, InvolvedVessel, Person, Recommendation, WitnessStatement
from accidents.report import Report
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


def record(**fields):
    return make_accepted(**{"date": "1975-03-02"} | fields)


def fresh(accident):
    return Accident.objects.get(pk=accident.pk)


def join(duplicate, kept):
    merge(fresh(duplicate), into=fresh(kept), by=None, reason="The same")
    return fresh(kept)


def part(duplicate):
    unmerge(fresh(duplicate), by=None, reason="Not the same")


def edit(accident, save=(), **values):
    accident = fresh(accident)
    vars(accident).update(values)
    services.update_report(accident, by=None, version=accident.version, reason="Why", save=save)


def contents(accident):
    return [
        {f.name: f.value_from_object(row) for f in row._meta.fields if f.name != "version"}
        for row in Report.load(fresh(accident)).rows
    ]


def test_the_kept_record_takes_what_it_lacks_and_gives_all_of_it_back():
    kept = record(
        date="1975",
        deaths=30,
        parts=[InvolvedVessel(name="MV Dinar"), Person(name="Abdul Karim", outcome="dead")],
    )
    launch = InvolvedVessel(name="এমভি দিনার", registration_number="M-1", length_m=30)
    barge = InvolvedVessel(name="Barge")
    duplicate = record(
        place="Another ghat",
        river="Kaliganga",
        latitude=23.2,
        longitude=90.6,
        deaths=34,
        deaths_approximate=True,
        injured=50,
        injured_at_least=True,
        causes={"FMM": 0.75, "NWK": 0.25},
        parts=[
            *(launch, barge),
            Person(name="Abdul Korim", outcome="dead", gender="male"),
            Person(name="Salma Test", outcome="dead", aboard=barge),
            Person(outcome="dead"),
            WitnessStatement(text="Fog."),
            Recommendation(text="Mark the channel", addressee="BIWTA"),
        ],
    )
    before, lent = contents(kept), contents(duplicate)
    kept = join(duplicate, kept)
    assert (kept.date.isoformat(), kept.river, kept.longitude) == ("1975-03-02", "Kaliganga", 90.6)
    assert (kept.place, kept.deaths, kept.deaths_approximate) == ("Test ghat", 30, False)
    assert (kept.injured, kept.injured_at_least) == (50, True)
    assert list(kept.vessels.values_list("name", "registration_number", "length_m")) == [
        ("MV Dinar", "M-1", 30),
        ("Barge", "", None),
    ]
    assert list(kept.people.values_list("name", "gender", "aboard__position")) == [
        ("Abdul Karim", "male", None),
        ("Salma Test", "", 2),
    ]
    assert dict(kept.causes.values_list("cause__code", "weight")) == {"FMM": 0.75, "NWK": 0.25}
    assert (kept.statements.count(), kept.recommendations.count()) == (1, 1)
    part(duplicate)
    assert (contents(kept), contents(duplicate)) == (before, lent)


@pytest.mark.parametrize(
    ("kept", "duplicate", "name"),
    [
        ({"deaths": 38}, {"deaths": 4, "missing": 36}, "missing"),
        ({"date": "1974"}, {}, "month"),
        ({"type": "fire"}, {"type_detail": "vessels"}, "type_detail"),
        ({"type": "capsize"}, {"followed_by": ["capsize"]}, "followed_by"),
        (
            {"reporter_name": "Karim"},
            {"reporter_name": "Salma", "reporter_telephone": "0171"},
            "reporter_telephone",
        ),
    ],
)
def test_an_answer_that_rests_on_a_different_one_is_not_taken(kept, duplicate, name):
    assert getattr(join(record(**duplicate), record(**kept)), name) in (None, "")


def test_causes_vessels_and_people_are_not_doubled():
    def parts(name):
        return [InvolvedVessel(name=name), Person(name=name, outcome="dead")]

    kept = record(type="fire", deaths=1, causes=["PV"], parts=parts("Dinar"))
    kept = join(record(type="fire", deaths=1, causes=["FMM"], parts=parts("Coco")), kept)
    assert kept.version == 1


def test_what_somebody_changed_after_the_merge_stays():
    duplicate = record(river="Kaliganga", injured=5, missing=1, parts=[Person(outcome="missing")])
    kept = join(duplicate, record())
    edit(kept, injured=6)
    edit(kept, injured=5)
    services.record_found(fresh(kept).people.get(), "dead", by=None, version=4, reason="Found")
    part(duplicate)
    kept = fresh(kept)
    assert (kept.river, kept.injured, kept.deaths, kept.people.count()) == ("", 5, 1, 1)


def test_what_one_duplicate_takes_back_another_may_still_lend():
    kept, first, second = record(), record(injured=1, causes=["PV"]), record(injured=2)
    join(first, kept)
    assert join(second, kept).injured == 1
    part(first)
    assert (fresh(kept).injured, kept.causes.count()) == (2, 0)


def test_a_gain_that_was_passed_on_comes_back_too():
    a, b, c = record(injured=1), record(missing=2), record()
    join(a, b)
    assert join(b, c).injured == 1
    part(a)
    assert [(each.injured, each.missing) for each in map(fresh, (b, c))] == [(None, 2)] * 2


def test_erased_details_do_not_come_back_from_a_duplicate():
    kept = record()
    kept.notes = "[***]"
    services.revise(kept, by=None, version=1, action="erased", reason="Asked")
    people = [Person(name="Karim"), InvolvedVessel(name="Dinar", owner_name="Karim")]
    kept = join(record(narrative="Karim", injured=3, parts=people), kept)
    assert (kept.narrative, kept.people.count(), kept.vessels.get().owner_name) == ("", 0, "")
    assert kept.injured == 3


@pytest.mark.parametrize("b_is_merged", [True, False])
def test_the_rest_of_a_group_stays_one_accident_when_a_record_leaves_it(b_is_merged):
    a, b, c = record(injured=1), record(missing=2), record()
    join(a, b)
    join(*((b, c) if b_is_merged else (c, b)))
    leaving = Accident.objects.filter(pk=b.pk)
    take_out_of_merges(leaving, by=None, reason="Undone")
    services.withdraw_many(leaving, by=None, reason="Undone")
    counted = Accident.objects.counted().get(year=1975)
    assert (counted, counted.injured, counted.missing) == (c if b_is_merged else a, 1, None)
    assert fresh(b).injured is None


def test_a_merge_that_copied_nothing_is_completed_and_can_still_be_undone():
    duplicate, kept = record(causes=["PV"]), record()
    Accident.objects.filter(pk=duplicate.pk).update(merged_into=kept)
    fill_merged(reason="Upgrade")
    assert kept.causes.count() == 1
    part(duplicate)
    assert kept.causes.count() == 0


def test_a_derived_district_is_still_marked_so_when_it_is_taken():
    duplicate, kept = record(district="bhola", derived="district"), record()
    kept = join(duplicate, kept)
    assert (kept.district.slug, kept.derived) == ("bhola", "district")
    part(duplicate)
    assert (fresh(kept).district, fresh(kept).derived) == (None, "")
