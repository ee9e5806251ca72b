import datetime

import pytest

from accidents import rules
from accidents.models import InvolvedVessel, Person
from tests.factories import build_report, make_accepted

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("fields", "at_fault"),
    [
        ({"date": "2199"}, "year"),
        ({"deaths": -1}, "deaths"),
        ({"latitude": float("nan"), "longitude": 90.0}, "latitude"),
        ({"latitude": 23.0}, "longitude"),
        ({"place": "a\0b"}, "place"),
        ({"place": "x" * 301}, "place"),
        ({"type": "nor'wester"}, "type"),
        ({"followed_by": ["bang"]}, "followed_by"),
        ({"deaths": 1, "parts": [Person(outcome="dead"), Person(outcome="dead")]}, "deaths"),
        (
            {"parts": [Person(outcome="dead", date_of_death=datetime.date(2021, 4, 3))]},
            "date_of_death",
        ),
        ({"parts": [Person(aboard=InvolvedVessel())]}, "aboard"),
        ({"causes": {"FMM": 0.5, "NWK": 0.4}}, "stated_weight"),
        ({"causes": {"FMM": 1, "NWK": None}}, "stated_weight"),
        ({"parts": [InvolvedVessel() for _ in range(21)]}, "__all__"),
        ({"parts": [Person() for _ in range(2001)]}, "__all__"),
    ],
)
def test_an_impossible_value_is_an_error_at_its_field(fields, at_fault):
    assert [finding.field for finding in rules.errors(build_report(**fields))] == [at_fault]


def test_thirds_typed_to_two_places_are_stored_as_thirds():
    accident = make_accepted(causes={"FMM": 0.33, "NWK": 0.33, "PV": 0.33})
    assert [entry.weight for entry in accident.causes.all()] == pytest.approx([1 / 3] * 3)


@pytest.mark.parametrize(
    ("fields", "doubted"),
    [
        ({"latitude": 23.23, "longitude": 90.64}, []),  # Chandpur
        ({"latitude": 21.0, "longitude": 91.0}, []),  # the bay
        ({"latitude": 22.57, "longitude": 88.36}, ["latitude"]),  # Kolkata
        ({"deaths": 30, "missing": 21, "persons_on_board": 50}, ["persons_on_board"]),
        ({"parts": [InvolvedVessel(year_built=2022)]}, ["year_built"]),
    ],
)
def test_an_unlikely_value_is_only_a_warning(fields, doubted):
    report = build_report(**fields)
    assert rules.errors(report) == []
    assert [finding.field for finding in rules.warnings(report)] == doubted


@pytest.mark.parametrize(
    ("fields", "severity"),
    [
        ({"deaths": 1}, "very-serious"),
        ({"vessel_damage": "total-loss"}, "very-serious"),
        ({"deaths": 0, "pollution": "severe"}, "very-serious"),
        ({"deaths": 0}, "marine-casualty"),
        ({"type": "other", "deaths": 0, "injured": 0, "vessel_damage": "none"}, "marine-incident"),
        ({"type": "other", "deaths": 0}, ""),
        ({"injured": 3}, ""),
    ],
)
def test_severity_follows_imo_and_stays_open_while_the_toll_is_unknown(fields, severity):
    assert make_accepted(**fields).severity == severity
