"""/analysis/ opens on the register's own accidents."""

import pytest

from analysis.blocks import Table
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


def briefs(client):
    return {model.slug: brief for model, brief in client.get("/analysis/").context["briefs"]}


def tables(brief):
    return [block for block in brief.blocks if isinstance(block, Table)]


def test_the_trees_that_follow_the_register_come_first_and_the_rest_is_folded(client):
    found = briefs(client)
    assert list(found) == ["collision", "grounding", "capsize-or-sinking", "fire"]
    causes, options = tables(found["collision"])
    # Quraishi's Table 6.11 ranks the master's faulty manoeuvre first.
    assert "of=FMM" in causes.links[0]
    assert all("(assumed)" in name and change < 0 for name, change in options.rows)
    assert not tables(found["fire"])
    shown, _details, folded = client.get("/analysis/").content.decode().partition('"all-kinds">')
    assert "Bali" not in shown
    assert "Bali" in folded


def test_a_starter_tree_gets_its_causes_from_every_type_that_it_pools(client):
    make_accepted(type="capsize", date="2020-05-01", causes=["FMM"])
    make_accepted(type="sinking", date="2020-06-01", causes=["FMM"])
    brief = briefs(client)["capsize-or-sinking"]
    assert brief.weight == 2
    trace = client.get("/analysis/fault-tree/trace/?type=capsize&type=sinking&of=FMM")
    assert trace.context["page"].paginator.count == 2
