import pytest

from accidents.selection import Selection
from analysis.engines.errors import ModelError
from analysis.models import StoredModel
from analysis.trees import NoCodedCausesError, load_tree
from noupath.installation import install_bundled_data
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("name", "exact"), [("collision", 0.0218252), ("grounding", 0.0162559)])
def test_a_new_installation_gives_the_values_of_the_thesis(name, exact):
    assert load_tree(name).solver.probability() == pytest.approx(exact, rel=1e-5)


def test_one_more_grounding_with_causes_changes_the_tree():
    before = load_tree("grounding").evidence.weights.get("FS", 0)
    make_accepted(type="grounding", date="2021-04-04", causes=["FS"])
    after = load_tree("grounding")
    assert after.solver.event_probabilities["FS"] == pytest.approx((before + 1) / (10 * 41))


def test_a_period_without_coded_causes_says_so():
    with pytest.raises(NoCodedCausesError, match=r"“Grounding” .* coded causes"):
        load_tree("grounding", Selection(first_year=2020, last_year=2021))


def test_an_unknown_tree_is_refused_with_the_known_ones():
    with pytest.raises(
        ModelError, match=r"no fault tree “flood”; choose from .*collision.*grounding"
    ):
        load_tree("flood")


def test_setting_up_again_keeps_a_renamed_tree():
    StoredModel.objects.filter(slug="collision").update(name="Ours")
    install_bundled_data()
    assert StoredModel.objects.get(slug="collision").name == "Ours"


@pytest.mark.parametrize(
    ("name", "cause", "event"),
    [
        ("collision", "FLO", "ILO"),
        ("grounding", "FLO", "ILO"),
        ("grounding", "ICM", "IIMNC"),
        ("grounding", "IMC", "IIMNC"),
    ],
)
def test_a_synonymous_cause_counts_towards_the_published_event(name, cause, event):
    before = load_tree(name)
    make_accepted(type=name, date="2021-04-04", causes=[cause])
    after = load_tree(name)
    gain = after.evidence.event_weights(after.tree)[event] - before.evidence.weights[event]
    assert gain == pytest.approx(1)
    assert after.evidence.not_in_tree(after.tree) == {}
