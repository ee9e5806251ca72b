import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accidents.selection import Selection
from analysis.blocks import Heading, Matrix, Table
from analysis.kinds.safety_study.kind import KIND
from analysis.kinds.safety_study.recommending import recommend
from analysis.models import StoredModel, StudyRecommendation
from analysis.workbench import presenting
from analysis.workbench.changes import Change
from analysis.workbench.listing import Listing
from analysis.workbench.running import run_model
from analysis.workbench.services import save_version
from analysis.workbench.shapes import Form, shape_of
from reports.yearly import recommendations
from reports.yearly.scope import Scope
from tests.analysis.kinds.safety_study.studies import link, make_outcomes, make_study
from tests.analysis.workbench.editing import Editor
from tests.factories import make_accepted
from tests.world import text_of

SINKS = "outcomes:branches.code=sinks.probability"
PAGE = "analysis:safety-study:recommendations"
pytestmark = pytest.mark.django_db


def table(run, title):
    blocks = presenting.findings(run)
    return next(b for b in blocks if isinstance(b, Table) and b.title == title).body_cells()


def test_every_input_is_on_a_step():
    top = shape_of(KIND.inputs).fields
    inputs = [name for name, shape in top.items() if shape.form is not Form.FIXED]
    inputs += [f"options.0.{name}" for name in top["options"].item.fields]
    assert [path for path in inputs if not any(step.shows(path) for step in KIND.steps)] == []


def test_the_editor_keeps_each_step_and_turns_to_the_one_with_a_fault(analyst, client_of):
    make_outcomes()
    study = make_study({"deaths": link("outcomes", "deaths_an_event")}, (SINKS, 50))
    editor = Editor(client_of(analyst), reverse("analysis:edit", args=[study.slug]) + "?step=4")
    assert editor.form.names.isdisjoint({"v:options.0.code", "u:options"})
    editor["options.0.cost.yearly"] = "lots"
    editor.press("step:3")
    assert f'<option value="{SINKS}" selected>Branches › It sinks › Probability' in editor.text
    editor["options.0.name"] = "Bulkheads"
    editor.press("save")
    assert list(editor.errors) == ["options.0.cost.yearly"]
    editor["options.0.cost.yearly"] = "৫০০"
    editor.press("save")
    (option,) = StoredModel.objects.get(pk=study.pk).current.inputs["options"]
    assert (option["name"], option["cost"]["yearly"]) == ("Bulkheads", 500)


def test_a_version_lists_its_inputs_by_step_and_leaves_none_out():
    blocks = Listing(StoredModel.objects.get(slug="bangladesh-collisions").current).blocks()
    headings = [block.text for block in blocks if isinstance(block, Heading)]
    assert [text[:6] for text in headings] == [f"Step {number}" for number in range(1, 6)]
    tables = [block for block in blocks if isinstance(block, Table)]
    texts = {cell.text for each in tables for row in each.body_cells() for cell in row}
    assert {"8.952", "Disastrous", "jackets", "15", "400,000,000", "10,000,000"} <= texts


def test_a_study_with_only_its_first_step_runs_and_prints(analyst, client_of):
    run = run_model(make_study({}, risks=[], hazards=[{"name": "<b>Fog"}]))
    assert set(run.results.values()) == {None}
    page = text_of(client_of(analyst).get(run.get_absolute_url()))
    assert page.count("This step has not been filled in yet.") == 4
    assert "<b>Fog" not in page
    assert "<b>Fog" in text_of(client_of(analyst).get(reverse("runs:pdf", args=[run.pk])))


@pytest.mark.parametrize(
    ("matrix", "title", "place"),
    [
        # 2 a year among 2,000 ships is frequency index 3, and 5 deaths are severity index 4.
        (
            {},
            "IMO's matrix, by deaths and ship-years",
            ["3 Remote", "4 Catastrophic", "7", "Tolerable"],
        ),
        (
            {"per": "year"},
            "IMO's matrix, by deaths and ship-years, edited",
            ["6", "4 Catastrophic", "10", "Intolerable"],
        ),
    ],
)
def test_a_standard_matrix_places_a_risk_and_says_if_it_was_edited(matrix, title, place):
    risks = [{"name": "Collision", "frequency": 2, "deaths": 5, "ships": 2000}]
    run = run_model(make_study({}, risks=risks, matrix={"standard": "imo", **matrix}))
    assert [b.title for b in presenting.findings(run) if isinstance(b, Matrix)] == [title]
    assert [cell.text for cell in table(run, "Where each risk lies")[0][1:]] == place


def test_each_figure_links_to_its_source_and_goes_stale_with_that_alone():
    make_accepted(deaths=4)
    outcomes = make_outcomes()
    toll = {
        "source": "register",
        "figure": "deaths-an-accident",
        "accidents": {"sources": ["department"]},
    }
    links = {"frequency": link("outcomes", "frequency"), "deaths": toll}
    run = run_model(make_study(links, ("outcomes:frequency", 50), assumed=["risks.0.loss"]))
    changed, base = run.drew_on.all()

    def statuses():
        return [row[-1].value for row in table(run, "The risks as they stand")]

    frequency, deaths, _loss = (row[2] for row in table(run, "The risks as they stand"))
    assert (frequency.value, frequency.link) == (3, base.get_absolute_url())
    assert (deaths.value, deaths.link) == (4, "/accidents/?source=department&counted=1")
    assert table(run, "Ranking")[0][2].link == changed.get_absolute_url()
    assert statuses() == ["", "", "Assumed"]
    make_accepted(deaths=0)
    assert statuses() == ["", "Stale", "Assumed"]
    save_version(outcomes, outcomes.current.inputs | {"frequency": 9}, by=None, version=1)
    assert statuses() == ["Stale", "Stale", "Assumed"]
    assert table(run, "Ranking")[0][-1].value == "Stale"


def in_report(year, **filters):
    scope = Scope(Selection(first_year=year, last_year=year, filters=filters))
    return [entry.text for entry in recommendations.listed(scope).entries]


def test_a_recommendation_joins_the_yearly_report_only_when_it_is_added(analyst, client_of):
    client, run = client_of(analyst), run_model("bali-cost-benefit")
    address = reverse(PAGE, args=[run.model.slug])
    assert in_report(2021) == []
    form = {"option": "AIS", "text": "Fit AIS.", "addressee": "Owners", "first_year": 2021}
    form["due_on"] = "03/04/2022"
    assert "has been run again" in text_of(client.post(address, form | {"shown": run.pk - 1}))
    client.post(address, form | {"shown": run.pk})
    assert "in the report already" in text_of(client.post(address, form | {"shown": run.pk}))
    assert in_report(2021) == in_report(2022) == ["Fit AIS.\nIt rests on assumed inputs."]
    assert in_report(2020) == in_report(2021, type=["fire"]) == []

    entry = StudyRecommendation.objects.get()
    assert (entry.due_on.isoformat(), entry.created_by) == ("2022-04-03", analyst)
    status = reverse("analysis:safety-study:status", args=[run.model.slug, entry.pk])
    client.post(status, {"status": "nonsense"})
    assert in_report(2021)
    client.post(status, {"status": "implemented"})
    assert in_report(2021) == []


def test_a_stale_or_what_if_run_recommends_nothing_and_an_earlier_one_says_so():
    study = make_study({}, ("risks.*.deaths", 10), ("risks.*.deaths", 20))
    given = {"by": None, "text": "Do it.", "addressee": "Owners", "first_year": 2021}
    what_if = run_model(study, changes=[Change(path="risks.0.frequency", factor=2)])
    with pytest.raises(ValidationError, match="as it is saved"):
        recommend(what_if, "Option 1", **given)
    recommend(run := run_model(study), "Option 1", **given)
    save_version(study, study.current.inputs | {"decision": {"threshold": 1}}, by=None, version=1)
    run = type(run).objects.get(pk=run.pk)
    with pytest.raises(ValidationError, match="Run the study again"):
        recommend(run, "Option 2", **given)
    assert in_report(2021) == ["Do it.\nThe study's inputs have changed since."]
