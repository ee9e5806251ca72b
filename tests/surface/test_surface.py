"""A program written against any release keeps working: nothing that it offered may go."""

import json
from pathlib import Path

import pytest

from tests.surface import offers

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


@pytest.mark.parametrize("kind", ["routes", "commands", "api"])
def test_nothing_that_a_release_offered_has_gone(release, kind, db):
    assert release[kind]
    assert sorted(set(release[kind]) - set(getattr(offers, kind)())) == []


def test_python_names_still_take_their_arguments(release):
    faults = {
        name: offers.breaks(arguments, offers.arguments_of(name))
        for name, arguments in release["python"].items()
    }
    assert faults
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize(
    ("now", "is_broken"),
    [
        (["a", "b=", "c=", "*by", "*more="], False),
        (["a", "*by"], True),
        (["a", "b", "*by"], True),
        (["b=", "a", "*by"], True),
        (["a", "b=", "*by", "*more"], True),
    ],
)
def test_a_change_of_arguments_is_told_from_an_addition(now, is_broken):
    assert bool(offers.breaks(["a", "b=", "*by"], now)) is is_broken
