import pytest
from django.urls import reverse

from analysis.models import StoredModel
from analysis.trees import NoCodedCausesError, load_tree
from tests.factories import make_accepted


@pytest.mark.parametrize("slug", ["capsize-or-sinking", "fire"])
def test_a_starter_tree_says_who_made_it_and_has_no_probability_at_first(slug, client_of, analyst):
    with pytest.raises(NoCodedCausesError):
        load_tree(slug)
    model = StoredModel.objects.get(slug=slug)
    for name in ("analysis:model", "analysis:edit"):
        page = client_of(analyst).get(reverse(name, args=[model.slug]), follow=True)
        assert (page.status_code, "model-made" in page.text) == (200, True)


def test_capsizes_and_sinkings_feed_one_tree(db):
    make_accepted(type="capsize", causes=["OVL"])
    make_accepted(type="sinking", causes=["HLCR"])
    make_accepted(type="fire", causes=["ELSC"])
    # Quraishi's eq. 6.1: a weight of 1, over two accidents and the years 1981-2021.
    each = 1 / (2 * 41)
    assert load_tree("capsize-or-sinking").solver.probability() == pytest.approx(
        1 - (1 - each) ** 2
    )
    assert load_tree("fire").solver.probability() == pytest.approx(1 / 41)
