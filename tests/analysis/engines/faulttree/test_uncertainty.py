import pytest
from scipy import stats

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import Solver
from tests.analysis.engines.faulttree import trees

EITHER = trees.tree_of("T = or(A, B, C)", A=0.1, B=0.1, C=0.001)


def ends(interval):
    return [interval.low, interval.high]


def test_resampled_accidents_follow_the_binomial_law():
    accidents = [{"A": 1}] * 6 + [{"B": 1}] * 10 + [{"elsewhere": 1}] * 4
    found = Solver(EITHER).uncertainty(accidents, years=10, samples=20_000, level=0.9)
    counts = stats.binom.ppf([0.05, 0.95], 20, 0.3)
    assert ends(found.events["A"].probability) == pytest.approx(counts / (20 * 10))
    assert ends(found.events["C"].probability) == [0.001, 0.001]


def test_totals_follow_the_beta_law():
    totals = {"A": 6, "B": 10, "elsewhere": 4}
    found = Solver(EITHER).uncertainty(totals=totals, years=10, samples=20_000)
    shares = stats.beta.ppf([0.025, 0.975], 6, 14)
    assert ends(found.events["A"].probability) == pytest.approx(shares / 10, rel=0.02)
    assert found.events["A"].chance_first == pytest.approx(stats.beta.sf(0.5, 6, 10), abs=0.01)
    assert (found.events["C"].best_rank, found.events["C"].worst_rank) == (3, 3)


def test_accidents_and_totals_count_together():
    found = Solver(EITHER).uncertainty([{"A": 1}] * 5, {"B": 15}, years=10)
    assert found.accidents == 20
    assert ends(found.top) == pytest.approx([1 - 0.975 * 0.925 * 0.999] * 2)


def test_nine_groundings_leave_the_leading_cause_open_where_346_collisions_do_not():
    solvers = {
        name: Solver(trees.published_tree(name), trees.published_probabilities(name))
        for name in ("grounding", "collision")
    }
    few = solvers["grounding"].uncertainty(trees.published_weights("grounding"), years=38)
    many = solvers["collision"].uncertainty(
        totals=trees.published_weights("collision")[0], years=38
    )
    assert few.top.low < 0.0162559 < few.top.high
    # The top is close to the mean weight outside AND gates over 38, so it has that mean's error.
    paired = {"MEWO", "FMM", "IIUBNSE", "ILO", "DFSCC", "IIUSE", "IFWM", "IFBNE"}
    shares = [
        sum(row.get(code, 0) for code in paired) for row in trees.published_weights("grounding")
    ]
    width = 2 * 1.96 * stats.sem(shares, ddof=0) / 38
    assert few.top.high - few.top.low == pytest.approx(width, rel=0.1)
    # LETQC is in three of the nine, so (6/9)^9 = 2.6% of resamples lack it altogether.
    assert few.events["LETQC"].best_rank == 1
    assert few.events["LETQC"].worst_rank > 15
    assert many.events["FMM"].worst_rank <= 5


def test_a_seed_repeats_the_result_in_any_order_of_accidents():
    accidents = [{"A": 0.2, "B": 0.8}, {"A": 0.7, "C": 0.3}, {"B": 0.5, "C": 0.5}] * 9
    first = Solver(EITHER).uncertainty(accidents, years=5, seed=7)
    assert Solver(EITHER).uncertainty(accidents[::-1], years=5, seed=7) == first
    assert Solver(EITHER).uncertainty(accidents, years=5, seed=8).events != first.events


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"accidents": [{"A": 1}]}, "at least two accidents"),
        ({"accidents": [{"X": 1}] * 3}, "None of the accidents' causes"),
        ({"totals": {"A": -1}}, "weight of A"),
        ({"years": 0}, "0 years"),
        ({"samples": 10**9}, "number of samples"),
        ({"seed": -1}, "seed"),
        ({"level": 95}, "between 0 and 1"),
    ],
)
def test_what_cannot_give_an_interval_is_refused(arguments, message):
    with pytest.raises(ModelError, match=message):
        Solver(EITHER).uncertainty(**{"accidents": [{"A": 1}] * 3, "years": 5} | arguments)
