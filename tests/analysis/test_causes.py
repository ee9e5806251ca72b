import pytest

from accidents.selection import Selection
from analysis.causes import cause_evidence
from analysis.engines.faulttree import Solver, parse_tree
from noupath.paths import FIXTURES
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


def tree(name):
    return parse_tree((FIXTURES / "trees" / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "accidents", "top"), [("collision", 345.95, 0.0218252), ("grounding", 9, 0.0162559)]
)
def test_a_new_database_gives_the_thesis_probabilities(name, accidents, top):
    evidence = cause_evidence(name)
    assert (evidence.total_weight, evidence.years) == (pytest.approx(accidents), 38)
    solver = Solver(tree(name), evidence.probabilities(tree(name)))
    assert solver.probability() == pytest.approx(top, rel=1e-5)


def test_one_more_grounding_lengthens_the_period_and_adds_its_weights():
    make_accepted(date="2021-10-08", type="grounding", causes={"LETQC": 0.75, "OVL": 0.25})
    evidence = cause_evidence("grounding")
    assert evidence.probabilities(tree("grounding"))["LETQC"] == pytest.approx(1.45 / (10 * 41))
    assert evidence.not_in_tree(tree("grounding")) == {"OVL": 0.25}
    assert cause_evidence("grounding", until=2020).years == 38


def test_the_forms_split_causes_feed_the_trees_joined_event():
    make_accepted(date="2019", causes=["IAO", "UAO"])
    weights = cause_evidence("collision").event_weights(tree("collision"))
    assert weights["IUAO"] == pytest.approx(24.45 + 1)


def test_published_totals_replace_the_rows_of_their_years_unless_the_rows_are_chosen():
    make_accepted(date="2000", causes=["FMM"])
    assert cause_evidence("collision").weights["FMM"] == 33.8
    assert cause_evidence("collision", use_published=False).weights == {"FMM": 1}


@pytest.mark.parametrize(
    "part",
    [
        Selection(first_year=1982),
        Selection(last_year=2017),
        Selection(filters={"season": ["monsoon"]}),
        Selection(sources=["department"]),
    ],
)
def test_published_totals_are_not_used_for_a_part_of_what_they_cover(part):
    assert cause_evidence("collision", part).total_weight == 0
