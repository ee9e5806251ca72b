import pytest

from accidents.models import Source
from analysis.blocks import LineChart, Note
from analysis.workbench import services
from analysis.workbench.presenting import findings
from analysis.workbench.running import run_model
from analysis.workbench.staleness import why_stale
from tests.analysis.engines.consequence.cases import example
from tests.factories import make_accepted


@pytest.fixture
def run_launch(analyst):
    def run(**changes):
        inputs = example("river-launch", samples=1000, alternatives={}, **changes)
        return run_model(services.create_model("ferry-collision", inputs, by=analyst, name="Mine"))

    return run


def charts(run):
    return [block for block in findings(run) if isinstance(block, LineChart)]


def test_the_registers_curve_of_collisions_is_drawn_beside_the_models(run_launch):
    Source.objects.create(slug="old", name="Old register", first_year=2001, last_year=2004)
    for fields in [{"deaths": 3}, {"deaths": 40}, {}, {"deaths": 90, "type": "grounding"}]:
        make_accepted(source="old", date="2002-05-01", **fields)
    run = run_launch(compare_with={"type": "collision", "sources": ["old"]})
    [chart] = charts(run)
    assert chart.series[1].points == [(3, 0.5), (40, 0.25)]
    assert "Years counted: 4. Accidents left out because their toll is not known: 1." in chart.note
    assert not why_stale(run)

    make_accepted(source="old", date="2003-05-01", deaths=7)
    assert "register's figures" in why_stale(run)


def test_a_run_without_a_curve_goes_stale_when_the_register_gives_one(run_launch):
    Source.objects.create(slug="old", name="Old register", first_year=2001, last_year=2004)
    run = run_launch(compare_with={"sources": ["old"]})
    assert not why_stale(run)
    make_accepted(source="old", date="2003-05-01", deaths=7)
    assert "register's figures" in why_stale(run)


def test_press_reports_give_no_curve_and_the_chart_says_so(run_launch):
    make_accepted(source="press", deaths=30)
    run = run_launch(compare_with={"sources": ["press"]})
    [chart] = charts(run)
    assert not run.draws
    assert len(chart.series) == 1
    assert "no curve to compare" in chart.note


def test_without_deaths_there_is_no_curve_and_no_mean_toll(run_launch):
    run = run_launch(deaths={"survival_share": 1})
    assert (run.results["deaths_a_year"], run.results["deaths_a_fatal_accident"]) == (0, None)
    assert not charts(run)
    assert any("Nobody dies" in block.text for block in findings(run) if isinstance(block, Note))
