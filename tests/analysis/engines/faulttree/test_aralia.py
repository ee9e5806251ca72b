"""The Aralia models, against SCRAM's and the published values. The benchmark checks the rest."""

import csv
from pathlib import Path

import pytest

from analysis.engines.errors import LimitError
from analysis.engines.faulttree import Limits, Solver, read_mef

with (Path(__file__).parent / "expected" / "aralia.csv").open(encoding="utf-8") as file:
    QUICK = {
        row["model"]: row
        for row in csv.DictReader(file)
        if row["model"] not in ("das9701", "nus9601")
    }


def aralia(samples, name):
    return read_mef((samples / "aralia" / f"{name}.xml").read_bytes())


@pytest.mark.parametrize("name", QUICK)
def test_a_model_gives_its_known_probability_and_number_of_cut_sets(samples, name):
    known, solver = QUICK[name], Solver(aralia(samples, name))
    assert solver.probability() == pytest.approx(float(known["probability"]), rel=1e-5, abs=0)
    assert solver.tree.is_coherent() == (known["coherent"] == "yes")
    if known["minimal_cut_sets"]:
        assert solver.cut_sets(0).count == int(known["minimal_cut_sets"])


def test_a_model_past_the_limit_of_nodes_is_refused_by_that_limit(samples):
    with pytest.raises(LimitError, match="100,000 decision-diagram nodes"):
        Solver(aralia(samples, "nus9601"), limits=Limits(nodes=100_000)).probability()
