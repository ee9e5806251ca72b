"""Expected values are from Purnomo (2019), annuity tables and closed forms."""

import math
from statistics import NormalDist

import pytest

from analysis.engines.assessment.assessing import assess
from analysis.engines.assessment.matrix import DnvMatrix, ImoMatrix
from analysis.engines.assessment.study import Study
from analysis.engines.errors import InputError
from analysis.workbench.problems import InvalidInputsError, validate

#: The present value of 1 a year for ten years at 10 per cent, from annuity tables.
ANNUITY = 6.144567
RISK = {"name": "Collision", "frequency": 2, "deaths": 5, "loss": 1000}


def option(name, percent, initial, acts_on="risks.*.frequency", spreads=(1, 1), **cost):
    return {
        "name": name,
        "effects": [{"acts_on": acts_on, "reduction_percent": percent}],
        "effect_spread": spreads[0],
        "cost": {"initial": initial, "spread": spreads[1], **cost},
    }


def study(*options, risks=(RISK,), threshold=None, **appraisal):
    return Study(
        risks=risks, options=options, appraisal=appraisal, decision={"threshold": threshold}
    )


def test_money_is_discounted_and_the_benefit_is_the_expected_loss_averted():
    inputs = study(option("Radar", 25, 10_000, yearly=1000))
    (found,) = assess(inputs).options
    cost, benefit, lives = 10_000 + 1000 * ANNUITY, 0.25 * 2 * 1000 * ANNUITY, 0.25 * 2 * 5 * 10
    assert inputs.appraisal.currency == "BDT"
    assert (found.cost, found.benefit, found.averted) == pytest.approx((cost, benefit, lives))
    assert (found.gross, found.net) == pytest.approx((cost / lives, (cost - benefit) / lives))


@pytest.mark.parametrize(
    ("appraisal", "averted"),
    [
        ({"averting": "frequency"}, 0.5 * 10),
        ({"averting": "share"}, 0.25),
        ({"discounts_harm": True}, 2.5 * ANNUITY),
        ({"discounts_harm": True, "discount_percent": 0}, 2.5 * 10),
    ],
)
def test_what_is_averted_follows_the_method(appraisal, averted):
    found = assess(study(option("Radar", 25, 1), **appraisal))
    assert found.options[0].averted == pytest.approx(averted)


def test_the_papers_method_is_given_with_the_usual_one_beside_it():
    found = assess(study(option("Radar", 25, 300), averting="share", benefit="whole-loss"))
    assert found.options[0].net == pytest.approx((300 - 1000) / 0.25)
    assert found.corrected[0].net == pytest.approx((300 - 500 * ANNUITY) / 5)


def test_effects_on_frequency_and_consequence_multiply_and_spare_other_risks():
    both = option("Both", 50, 1, "risks.St. Martin.frequency")
    both["effects"].append({"acts_on": "risks.St. Martin.deaths", "new_value": 1})
    found = assess(study(both, risks=[RISK, RISK | {"name": "St. Martin"}]))
    assert found.averted_a_year[0]["deaths"] == 2 * 5 - 1 * 1
    assert found.residual[0][0] == found.risks[0]


def test_an_unknown_loss_gives_no_benefit_unless_the_option_leaves_it_alone():
    risks = [RISK, RISK | {"name": "Fire", "loss": None}]
    options = option("All", 50, 100), option("One", 50, 100, "risks.Collision.frequency")
    found = assess(study(*options, risks=risks))
    assert (found.options[0].benefit, found.options[0].net, found.totals["loss"]) == (None,) * 3
    assert found.options[1].benefit == pytest.approx(1000 * ANNUITY)


def test_options_are_ranked_and_judged_against_the_threshold():
    options = [
        option("Harmful", -10, 1),
        option("Dear", 10, 1e6),
        option("Fair", 10, 2000),
        # It saves money but no life, so it has no cost of averting a death.
        option("Fenders", 50, 1, "risks.*.loss"),
        option("Pays", 10, 1000),
        option("Pays better", 50, 100),
    ]
    found = assess(study(*options, threshold=100))
    assert [(each.rank, each.verdict) for each in found.options] == [
        (None, "no-effect"), (4, "too-dear"), (3, "worthwhile"),
        (None, "no-effect"), (2, "pays"), (1, "pays"),
    ]  # fmt: skip


def test_the_chance_of_staying_first_is_that_of_two_lognormal_costs():
    risk = RISK | {"loss": 0}
    inputs = study(
        option("A", 10, 100, spreads=(1, 2)), option("B", 10, 150, spreads=(1, 3)), risks=[risk]
    )
    tested = assess(inputs).robustness
    sigma = math.hypot(math.log(2), math.log(3)) / 1.644854
    assert tested.options[0].first == pytest.approx(
        NormalDist(0, sigma).cdf(math.log(1.5)), abs=0.015
    )
    assert (
        tested.same_order == tested.options[0].first == pytest.approx(1 - tested.options[1].first)
    )
    assert tested.switching_cost == pytest.approx(1.5)
    assert [(u.what, u.row, u.factor, u.leader) for u in tested.upsets] == [
        ("cost", 0, 2, 1),
        ("cost", 1, 1 / 3, 1),
    ]


def test_a_range_spans_the_5th_to_the_95th_percentile():
    risk = RISK | {"loss": 0, "frequency_spread": 4, "consequence_spread": 1}
    (chances,) = assess(study(option("A", 10, 100), risks=[risk], threshold=10)).robustness.options
    assert (chances.low, chances.high, chances.worthwhile) == pytest.approx(
        (2.5, 40, 0.5), rel=0.05
    )


def test_no_draw_averts_more_than_the_whole_risk():
    risk = RISK | {"loss": 0, "frequency_spread": 1, "consequence_spread": 1}
    found = assess(study(option("A", 90, 100, spreads=(5, 1)), risks=[risk]))
    assert found.robustness.options[0].low == pytest.approx(100 / (2 * 5 * 10))


def test_the_same_seed_gives_the_same_result():
    inputs = study(option("A", 10, 100, spreads=(2, 2)), option("B", 10, 150))
    assert assess(inputs, 3) == assess(inputs, 3) != assess(inputs, 4)


def test_the_engine_alone_refuses_an_option_that_needs_a_stored_model():
    with pytest.raises(InputError, match="stored model"):
        assess(study(option("A", 10, 1, "collision:tree.events.FMM.probability")))


def test_dnvs_matrix_is_figure_3_3():
    printed = ["YYRRRR", "YYYRRR", "GYYYRR", "GGYYYR", "GGGYYY", "GGGGYY", "GGGGGY", "GGGGGG"]
    colours = {"negligible": "G", "tolerable": "Y", "intolerable": "R"}
    assert printed == [
        "".join(colours[DnvMatrix().place(5 * 10.0**n, t).level] for t in (0, 0.1, 1, 4, 40, 400))
        for n in range(1, -7, -1)
    ]


def test_imos_risk_index_is_the_sum_of_its_two_indices():
    for frequency_index, frequency in {1: 1e-5, 3: 1e-3, 5: 0.1, 7: 10}.items():
        for severity_index, deaths in {1: 0.01, 2: 0.1, 3: 1, 4: 10}.items():
            assert (
                ImoMatrix().place(frequency, deaths).risk_index == frequency_index + severity_index
            )


def test_imos_matrix_places_a_risk_only_by_the_ship_year():
    risks = [RISK | {"ships": 2000}, RISK | {"name": "No fleet"}]
    placed, unplaced = assess(Study(risks=risks, matrix={"standard": "imo"})).risks
    assert (placed.placing.risk_index, unplaced.placing) == (3 + 4, None)


def bands(*limits):
    return [{"name": "Band", "lowest": lowest} for lowest in limits]


@pytest.mark.parametrize(
    ("inputs", "path"),
    [
        ({"risks": [RISK, RISK]}, "risks.1.name"),
        ({"risks": [RISK | {"hazards": ["Fog"]}]}, "risks.0.hazards"),
        ({"risks": [RISK | {"deaths": None}]}, "risks.0.deaths"),
        ({"risks": [RISK | {"name": "*"}]}, "risks.0.name"),
        ({"risks": []}, "options.0.effects.0.acts_on"),
        ({"options": [option("A", 1, 1, "risks.Fire.deaths")]}, "options.0.effects.0.acts_on"),
        ({"options": [option("A", 101, 1)]}, "options.0.effects.0.reduction_percent"),
        ({"options": [option("A", None, 1)]}, "options.0.effects.0.reduction_percent"),
        ({"options": [option("A", 1, -1)]}, "options.0.cost.initial"),
        ({"matrix": {"standard": "own", "severities": bands(1)}}, "matrix.severities.0.lowest"),
        (
            {"matrix": {"standard": "dnv", "frequencies": bands(0, 2, 1)}},
            "matrix.frequencies.2.lowest",
        ),
        (
            {"matrix": {"standard": "own", "severities": bands(0)}},
            "matrix.frequencies.0.tolerable_from",
        ),
    ],
)
def test_a_fault_is_named_at_its_field(inputs, path):
    with pytest.raises(InvalidInputsError) as raised:
        validate(Study, {"risks": [RISK], "options": [option("A", 1, 1)]} | inputs)
    assert [problem.path for problem in raised.value.problems] == [path]
