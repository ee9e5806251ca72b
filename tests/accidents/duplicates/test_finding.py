import random
from itertools import combinations

import pytest

from accidents import services
from accidents.duplicates.finding import find_pairs
from accidents.duplicates.likeness import reasons_if_alike
from accidents.duplicates.services import mark_distinct
from accidents.duplicates.sketches import stored_sketches
from accidents.models import Accident, InvolvedVessel
from tests.factories import build_report, make_accepted

pytestmark = pytest.mark.django_db


def record(date, vessel="", number="", **fields):
    parts = [InvolvedVessel(name=vessel, registration_number=number)] if vessel or number else []
    return {"date": date, "parts": parts, "place": "", "type": ""} | fields


def test_no_two_of_the_bundled_accidents_look_alike():
    assert find_pairs(Accident.objects.all()) == []


@pytest.mark.parametrize("name", ["Sabit Al Hasan", "M.L. Rabit Al Hasan", "এমএল সাবিত আল হাসান"])
def test_a_launch_is_found_under_another_spelling_or_script(name):
    (pair,) = find_pairs([build_report(**record("2021-04-04", name))])
    assert (pair.second.source.slug, pair.second.date.isoformat()) == ("press", "2021-04-04")
    assert pair.reasons == ["Same day", "Same or similar vessel name"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"date": "1975-12-31", "number": "M-7011"}, {"date": "1976-01-01", "number": "m ৭০১১"}),
        (
            {"date": "1975", "vessel": "Dinar", "deaths": 150},
            {"date": "1975-08-20", "vessel": "Dinar", "deaths": 160},
        ),
        (
            {"date": "1975-03-02", "deaths": 4, "missing": 36},
            {"date": "1975-03-02", "deaths": 38, "district": "bhola"},
        ),
        (
            {"date": "1975-03-02", "latitude": 23.249, "longitude": 90.624},
            {"date": "1975-03-02", "latitude": 23.251, "longitude": 90.626},
        ),
        (
            {"date": "1975-03-02", "district": "bhola", "place": "Ilisha ghat"},
            {"date": "1975-03-02", "district": "bhola", "place": "near Elisha Ghat"},
        ),
    ],
)
def test_one_accident_told_twice_is_proposed_from_either_side(first, second):
    stored = [make_accepted(**record(**fields)) for fields in (first, second)]
    for one, other in (stored, stored[::-1]):
        (pair,) = find_pairs(Accident.objects.filter(pk=one.pk))
        assert (pair.first, pair.second) == (one, other)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"date": "1975-03-02", "vessel": "Dinar"}, {"date": "1975-03-09", "vessel": "Dinar"}),
        (
            {"date": "1975-03-02", "vessel": "Sundarban-6"},
            {"date": "1975-03-02", "vessel": "Sundarban-8"},
        ),
        (
            {"date": "1975-03-02", "vessel": "Dinar", "district": "bhola", "type": "capsize"},
            {"date": "1975-03-02", "vessel": "Coco", "district": "bhola", "type": "capsize"},
        ),
        (
            {"date": "1975-03-02", "vessel": "Dinar", "latitude": 22.3, "longitude": 91.8},
            {"date": "1975-03-02", "vessel": "Dinar", "latitude": 25.0, "longitude": 89.6},
        ),
        (
            {"date": "1975", "district": "bhola", "deaths": 0},
            {"date": "1975", "district": "bhola", "deaths": 0},
        ),
    ],
)
def test_a_name_or_a_day_alone_is_not_enough(first, second):
    assert find_pairs([build_report(**record(**fields)) for fields in (first, second)]) == []


def test_rows_of_one_file_are_compared_with_each_other_once():
    reports = [build_report(**record("1975-03-02", "Dinar")) for _ in range(3)]
    assert len(find_pairs(reports)) == 3
    assert len(find_pairs(reports, limit=2)) == 2


def test_a_decided_or_withdrawn_pair_is_not_proposed_again(reviewer):
    one, two, three = (make_accepted(**record("1975-03-02", "Dinar")) for _ in range(3))
    mark_distinct(two, one, by=reviewer)
    services.withdraw_report(three, by=reviewer, version=1, reason="Filed by mistake")
    assert find_pairs(Accident.objects.all()) == []


@pytest.mark.parametrize("most_spans", [1, 120])
def test_the_dates_that_are_read_leave_out_no_pair(monkeypatch, most_spans):
    monkeypatch.setattr("accidents.duplicates.finding._MAX_SPANS_LISTED", most_spans)
    dates = ["1975", "1975-01", "1975-12", "1975-12-29", "1975-12-30", "1975-12-31", "1976"]
    dates += ["1976-01", "1976-01-01", "1976-01-02", "1976-01-31", "1976-02-02", "1976-02-28"]
    dates += ["1976-02", "1976-03", "1976-03-01", "1976-03-02", "1976-12-31"]
    for date in dates:
        make_accepted(**record(date, number="M-1", deaths=20))
    sketches = stored_sketches(Accident.objects.filter(year__lt=1977))
    assert len(sketches) == len(dates)
    for one in sketches:
        by_brute_force = {o.pk for o in sketches if o is not one and reasons_if_alike(one, o)}
        found = find_pairs(Accident.objects.filter(pk=one.pk))
        assert {pair.second.pk for pair in found} == by_brute_force != set()


def test_no_pair_is_missed_among_records_of_mixed_precision():
    rng = random.Random(1)
    names = ["", "", "Dinar", "Dinar-2", "Dinar-3", "Binar", "Sundarban", "Sundarban 6"]
    for _ in range(120):
        north = rng.choice([None, None, 23.24, 23.26, 24.0])
        make_accepted(
            **record(
                rng.choice(["1975", "1975", "1975-03", "1975-03-01", "1975-02-28"]),
                rng.choice(names),
                rng.choice(["", "", "", "", "N/A", "M-1"]),
                district=rng.choice([None, "bhola", "chandpur"]),
                place=rng.choice(["", "Test ghat", "Other bazar"]),
                type=rng.choice(["fire", "capsize"]),
                deaths=rng.choice([None, 0, 3, 4, 12, 16, 17]),
                latitude=north,
                longitude=north and 90.62,
            )
        )
    accidents = Accident.objects.filter(year=1975)
    sketches = stored_sketches(accidents)
    by_brute_force = {
        frozenset([a.pk, b.pk]) for a, b in combinations(sketches, 2) if reasons_if_alike(a, b)
    }
    found = {frozenset([p.first.pk, p.second.pk]) for p in find_pairs(accidents, limit=10_000)}
    assert found == by_brute_force
    assert len(found) > 100
