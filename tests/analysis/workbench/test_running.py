import random
from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from analysis.engines.errors import LimitError, ModelError
from analysis.models import Run
from analysis.workbench import registry, services
from analysis.workbench.changes import Change
from analysis.workbench.datafiles import store_data_file
from analysis.workbench.presenting import cautions, same_as_original
from analysis.workbench.register import Accidents, read_figure
from analysis.workbench.running import repeat_run, run_model
from analysis.workbench.staleness import why_stale
from tests.analysis.workbench.harbour import KIND
from tests.factories import make_accepted

SHIPS = [{"name": "M.V. One", "length_m": 30}, {"name": "Two", "length_m": 10}]


def from_model(slug, key="accidents"):
    return {"source": "model", "model": slug, "key": key}


def sinking(source="department"):
    accidents = {"type": "collision", "sources": [source]}
    return {"source": "register", "figure": "share-sinking", "accidents": accidents}


@pytest.fixture
def chain(harbour):
    """The three give 0.1 x 2, then 0.2 x 3, then 0.6 x 10."""
    first = harbour("First", chance=0.1, calls=2, assumed=["chance"])
    harbour("Second", calls=3, links={"chance": from_model("first")})
    return first, harbour("Third", links={"chance": from_model("second")})


def test_results_and_the_mark_of_assumption_flow_down_links(chain):
    run = run_model("third")
    assert run.results["accidents"] == pytest.approx(6)
    assert [str(other.model) for other in run.drew_on.all()] == ["Second"]
    assert "another model that has assumed inputs" in cautions(run)[0].text
    run_model("third")
    assert Run.objects.count() == 4  # the first two were up to date


def test_a_run_goes_stale_with_a_model_far_up_its_links_but_still_repeats(chain):
    run = run_model("third")
    assert why_stale(run) == ""
    services.save_version(chain[0], {"chance": 0.05, "calls": 2}, by=None, version=1)
    assert why_stale(Run.objects.get(pk=run.pk)) == "“First” has been edited since this run."
    assert same_as_original(repeat_run(run)) is True
    assert run_model("third").results["accidents"] == pytest.approx(3)


def test_a_circle_of_links_is_refused(chain):
    with pytest.raises(ModelError, match="first → third → second → first"):
        services.save_version(
            chain[0], {}, by=None, version=1, links={"chance": from_model("third")}
        )


def test_a_change_far_up_the_links_is_carried_through_the_models_between(chain):
    run = run_model("third", changes=[Change(model="first", path="chance", factor=0.5)])
    assert run.results["accidents"] == pytest.approx(3)
    assert why_stale(run) == ""
    assert run_model("third").results["accidents"] == pytest.approx(6)


@pytest.mark.parametrize(
    ("change", "length"),
    [
        (Change(path="ships.*.length_m", factor=2), 80),
        (Change(path="ships.M.V. One.length_m", value=5), 15),
        (Change(path="ships.1.length_m", factor=0.5), 35),
    ],
)
def test_a_change_finds_rows_by_number_by_name_or_all_at_once(change, length, harbour):
    assert run_model(harbour(ships=SHIPS), changes=[change]).results["length"] == length


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (Change(path="ships.Three.length_m", factor=2), "has no input"),
        (Change(path="ships.0.name", factor=2), "is not a number"),
        (Change(path="chance", factor=3), "chance: This must be at most 1"),
        (Change(path="chance", factor=1, model="elsewhere"), "does not draw on"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(change, message, harbour):
    with pytest.raises(ModelError, match=message):
        run_model(harbour(ships=SHIPS), changes=[change])


def test_a_kind_runs_other_models_while_it_fills_its_inputs(harbour, monkeypatch):
    def fill(inputs, context):
        halved = context.result("port", "accidents", [Change(path="calls", factor=0.5)])
        return inputs.model_copy(update={"chance": halved})

    study = replace(KIND, key="study", fill=fill, draws_on=lambda inputs: ["port"])
    monkeypatch.setitem(registry.all_kinds(), "study", study)
    port = harbour(chance=0.1)
    run = run_model(services.create_model("study", {}, by=None, name="Study"))
    assert (run.inputs["chance"], why_stale(run)) == (0.5, "")
    assert run.drew_on.get().inputs["calls"] == 5
    services.save_version(port, {"chance": 0.2}, by=None, version=1)
    assert "has been edited" in why_stale(run)


def test_a_run_goes_stale_only_when_its_figure_from_the_register_changes(harbour):
    make_accepted(followed_by=["sinking"])
    make_accepted()
    run = run_model(harbour(links={"chance": sinking()}))
    assert run.inputs["chance"] == 0.5
    make_accepted(type="fire")
    assert why_stale(run) == ""
    make_accepted()
    assert "The register's figures" in why_stale(run)


def test_synthetic_records_mark_every_run_that_rests_on_them(harbour):
    make_accepted(source="sample", followed_by=["capsize"])
    harbour("First", calls=1, links={"chance": sinking("sample")})
    assert run_model(harbour(links={"chance": from_model("first")})).is_synthetic


def test_a_source_that_never_says_what_followed_gives_no_share_rather_than_zero(harbour):
    with pytest.raises(ModelError, match="chance: The register has no records"):
        run_model(harbour(links={"chance": sinking("press")}))


def test_figures_from_the_register_leave_out_what_is_unknown(db):
    for deaths in (0, 3, 9, None):
        make_accepted(deaths=deaths)
    filed = Accidents(sources=["department"]).selection()
    assert read_figure("deaths-an-accident", filed) == (12, 3)
    assert read_figure("share-fatal", filed) == (2, 3)
    # The thesis lists nine groundings for the 38 years from 1981 to 2018.
    groundings = Accidents(type="grounding", sources=["quraishi-2019"]).selection()
    assert read_figure("accidents-a-year", groundings) == (9, 38)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"links": {"remarks": from_model("port")}}, "Only one number"),
        ({"links": {"chance": from_model("nowhere")}}, "There is no model “nowhere”"),
        ({"links": {"chance": from_model("port", "typo")}}, "gives no result “typo”"),
        ({"links": {"chance": sinking("typo")}}, "“typo” is not known"),
        ({"assumed": ["ships.0"]}, "no such input"),
        ({"chanse": 1}, "chanse: This kind of model has no such input"),
        ({"chance": True}, "chance: This must be a number"),
        ({"name": " "}, "needs a name"),
    ],
)
def test_a_model_that_points_at_nothing_is_not_stored(given, message, harbour):
    harbour()
    with pytest.raises(ModelError, match=message):
        harbour(**given)


def test_marks_that_are_not_given_again_follow_their_rows(harbour):
    model = harbour(ships=SHIPS, assumed=["ships.0", "ships.1.length_m"])
    version = services.save_version(model, {"ships": SHIPS[1:]}, by=None, version=1)
    assert version.assumed == ["ships.0.length_m"]


def test_inputs_past_the_limit_of_size_are_refused(harbour):
    with pytest.raises(LimitError, match="the limit is 5 MB"):
        harbour(remarks="x" * 6 * 2**20)


def test_the_seed_reaches_the_engine_and_a_repeat_that_differs_says_so(harbour):
    run = run_model(harbour(), seed=7)
    assert run.results["draw"] == random.Random(7).random()
    run.results["draw"] += 1e-12
    assert same_as_original(repeat_run(run)) is False


def test_a_data_file_that_was_altered_is_not_used(harbour):
    stored = store_data_file(ContentFile(b"altered later", "log.txt"))
    with default_storage.open(f"model-data/{stored.sha256}", "wb") as file:
        file.write(b"ALTERED LATER")
    with pytest.raises(ModelError, match="missing or damaged"):
        run_model(harbour(log=stored))
    store_data_file(ContentFile(b"altered later", "log.txt"))
    assert run_model("port").results["lines"] == 1
