import pytest

from tests.accidents.casework.cases import accepted_fire, fill_case_file


@pytest.fixture
def fire(clerk, reviewer):
    return accepted_fire(clerk, reviewer)


@pytest.fixture
def case(fire, clerk):
    return fill_case_file(fire, clerk)
