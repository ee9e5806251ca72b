"""A number that nobody gave is neither shown nor ranked."""

from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from analysis.workbench.running import run_model
from analysis.workbench.services import create_model
from tests.analysis.kinds.safety_study.studies import link
from tests.analysis.workbench.editing import Editor
from tests.analysis.workbench.test_conditions import make_sky

pytestmark = pytest.mark.django_db


def test_a_nodes_page_shows_what_a_link_gives_until_a_number_is_typed(analyst, client_of):
    make_sky()
    inputs = {
        "nodes": [{"code": "view", "states": ["bad", "good"]}],
        "tables": {"view": [{"probabilities": [0.625, 0.375]}]},
    }
    links = {
        "tables.view.0.probabilities.0": link("sky", "sky.fog"),
        "tables.view.0.probabilities.1": link("sky", "sky.clear"),
    }
    model = create_model("bayesian-network", inputs, by=None, name="View", links=links)
    address = reverse("analysis:bayesian-network:node", args=[model.slug]) + "?key=view"
    page = Editor(client_of(analyst), address)
    bad, good = (name for name in page.form.values if name.startswith("box-"))
    assert ": 0.2" in page.text
    assert "0.625" not in page.text + str(page.form.values)

    page.set("label", "The view")
    page.press("save")
    model.refresh_from_db()
    assert (model.version, model.current.links) == (2, links)

    page = Editor(client_of(analyst), address)
    page.set(bad, "0.625")  # the stand-in itself
    page.set(good, "0.375")
    page.press("save")
    model.refresh_from_db()
    assert run_model(model).results["view.bad"] == 0.625


def test_an_upgrade_makes_a_cost_of_0_blank_in_a_new_version():
    effects = [{"acts_on": "risks.*.frequency", "reduction_percent": 10}]
    options = [
        {"name": name, "effects": effects, "cost": {"initial": cost, "yearly": 0}}
        for name, cost in [("Unpriced", 0), ("Priced", 1e6)]
    ]
    risks = [{"name": "Collision", "frequency": 2, "deaths": 5, "loss": 0}]
    study = create_model("safety-study", {"risks": risks, "options": options}, by=None, name="Old")
    before = study.current.inputs

    migration = import_module("analysis.migrations.0003_blank_costs")
    for _ in range(2):
        migration.blank_costs(apps, SimpleNamespace(connection=connection))

    study.refresh_from_db()
    assert (study.version, study.versions.get(number=1).inputs) == (2, before)
    results = run_model(study).results
    assert (results["option1_rank"], results["option2_rank"]) == (None, 1)
