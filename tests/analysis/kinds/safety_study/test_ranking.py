"""What a study ranks, and what it says of the ranking."""

import json

import pytest
from django.core.files.base import ContentFile

from analysis.blocks import Table
from analysis.workbench import presenting
from analysis.workbench.modelfiles import read_model
from analysis.workbench.problems import InvalidInputsError
from analysis.workbench.running import run_model
from analysis.workbench.services import save_version
from tests.analysis.kinds.safety_study.studies import link, make_outcomes, make_study

pytestmark = pytest.mark.django_db


def option(name, acts_on="risks.*.frequency", **cost):
    return {"name": name, "effects": [{"acts_on": acts_on, "reduction_percent": 50}], "cost": cost}


def words(run):
    return " ".join(getattr(block, "text", "") for block in presenting.document(run).blocks)


def test_an_option_without_a_cost_has_no_rank():
    run = run_model(make_study({}, options=[option("Unpriced"), option("Radar", yearly=1e6)]))
    unknown = [run.results[f"option1_{name}"] for name in ("cost", "gross", "net", "rank", "first")]
    assert unknown == [None] * 5
    assert run.results["option2_rank"] == 1
    assert run.results["option2_gross"] == pytest.approx(6.144567e6 / 50)
    assert "“Radar” ranks first" in words(run)
    assert "not ranked: Unpriced" in words(run)
    assert "The lead is" not in words(run)
    alone = run_model(make_study({}, options=[option("Unpriced")]))
    assert "No option is ranked" in words(alone)


def test_a_cost_of_nothing_is_ranked_and_questioned():
    run = run_model(make_study({}, options=[option("Rule", initial=0, yearly=0)]))
    assert run.results["option1_rank"] == 1
    assert "as if they cost nothing: Rule" in words(run)


def test_the_conclusion_quotes_the_cost_that_was_judged():
    # 50 deaths and 10 losses of 5 million are averted: gross 150 ÷ 50, net (150 - 50) ÷ 50.
    study = make_study(
        {},
        risks=[{"name": "Collision", "frequency": 2, "deaths": 5, "loss": 5e6}],
        options=[option("Radar", initial=150e6)],
        appraisal={"discount_percent": 0},
        decision={"threshold": 2.5e6},
    )
    text = words(run_model(study))
    assert "net cost of 2,000,000 BDT a death averted" in text
    assert "within the threshold" in text
    assert "3,000,000" not in text


def test_a_hazard_that_only_injures_ranks_by_equivalent_deaths():
    falls = {
        "name": "Falls",
        "frequency": 4,
        "deaths": 0,
        "severe_injuries": 3,
        "minor_injuries": 20,
    }
    options = [
        option("Rails", initial=1e6),
        option("Mats", "risks.Falls.minor_injuries", initial=1e6),
    ]
    study = make_study(
        {}, risks=[falls | {"ships": 40}], options=options, matrix={"standard": "imo"}
    )
    run = run_model(study)
    assert run.results["deaths_a_year"] == 0
    assert run.results["equivalent_deaths_a_year"] == pytest.approx(4 * (0.3 + 0.2))
    assert [run.results[f"option{n}_averted"] for n in (1, 2)] == pytest.approx([10, 4])
    tables = {b.title: b for b in presenting.findings(run) if isinstance(b, Table)}
    assert tables["Where each risk lies"].body_cells()[0][2].text == "3 Severe"


@pytest.mark.parametrize(
    ("figure", "source", "acts_on"),
    [
        (
            "frequency",
            ("collision", "observed_a_year"),
            "collision:tree.events.code=FMM.probability",
        ),
        ("deaths", ("outcomes", "deaths_an_event"), "outcomes:frequency"),
        ("frequency", ("bali-crossing", "crossing_frequency"), "bali-crossing:causation.head_on"),
        ("deaths", ("outcomes", "deaths_an_event"), "risks.*.oil_tonnes"),
    ],
)
def test_an_effect_that_no_risk_would_feel_is_refused(figure, source, acts_on):
    make_outcomes()
    with pytest.raises(InvalidInputsError, match=r"acts_on: .*would change nothing"):
        make_study({figure: link(*source)}, (acts_on, 10))


def test_a_file_with_such_an_effect_still_runs_and_saves_with_a_warning():
    inputs = {
        "risks": [{"name": "Collision", "frequency": 0, "deaths": 5}],
        "options": [option("Train", "collision:tree.events.code=FMM.probability", initial=1)],
    }
    file = {"format": 1, "kind": "safety-study", "name": "Old", "inputs": inputs}
    file["links"] = {"risks.0.frequency": link("collision", "observed_a_year")}
    study = read_model(ContentFile(json.dumps(file).encode(), "old.json")).store(None)
    version = save_version(study, inputs | {"decision": {"threshold": 5}}, by=None, version=1)
    assert "would change nothing" in words(run_model(version))
