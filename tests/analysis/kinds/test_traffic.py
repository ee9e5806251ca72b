import csv
from collections import Counter, defaultdict
from itertools import pairwise

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from accidents.models import Source
from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais.survey import Survey
from analysis.kinds.ais_traffic.services import model_from_run
from analysis.models import StoredModel
from analysis.workbench.modelfiles import read_model
from analysis.workbench.presenting import findings
from analysis.workbench.running import repeat_run, run_model
from analysis.workbench.services import create_model, save_version
from analysis.workbench.staleness import why_stale
from tests.analysis.engines.traffic.records import GATE, nmea, river
from tests.factories import make_accepted
from tests.world import text_of

pytestmark = pytest.mark.django_db

#: Across the East River, where forward is north.
EAST_RIVER = {
    "name": "East River",
    "port_latitude": 40.715,
    "port_longitude": -73.976,
    "starboard_latitude": 40.715,
    "starboard_longitude": -73.966,
}


def copy_of(slug, links=None, **changes):
    original = StoredModel.objects.get(slug=slug)
    inputs = original.current.inputs | changes
    return create_model(original.kind, inputs, by=None, name="Mine", links=links)


def survey_of(name, data, gate):
    model = read_model(ContentFile(data, name)).store(None)
    save_version(model, model.current.inputs | {"gates": [gate]}, by=None, version=1)
    return run_model(model.slug)


def words_of(run):
    return " ".join(getattr(block, "text", "") for block in findings(run))


def in_feni(**fields):
    return {"source": "register", "accidents": {"type": "collision", "district": "feni"} | fields}


def test_the_causation_probability_can_be_the_result_of_a_net():
    link = {"source": "model", "model": "watch-officer-net", "key": "head_on"}
    run = run_model(copy_of("bali-head-on", {"causation.head_on": link}))
    assert run.results["frequency"] == pytest.approx(0.711854 * 1.457211e-5, rel=1e-4)


def test_a_prediction_is_compared_over_the_years_that_a_source_covers_in_full():
    Source.objects.create(slug="police", name="Police", first_year=2016, last_year=2020)
    for date in ("2017-01-05", "2020-06-01"):
        make_accepted(date=date, district="feni", source="police")
    make_accepted(date="2018-01-01", district="feni", source="police", type="fire")
    make_accepted(date="2018-01-01", district="feni", source="press")
    run = run_model(copy_of("bali-head-on", observed=in_feni(sources=["police"])))
    assert (run.results["observed"], run.results["observed_years"]) == (2, 5)
    assert run.results["ratio_to_observed"] == pytest.approx(5.63076e-4 / 0.4, rel=1e-3)
    assert "fewer accidents than chance can explain" in words_of(run)

    make_accepted(date="2019-01-01", district="feni", source="police")
    assert "have changed" in why_stale(run)


def test_chandpur_is_all_assumed_and_its_press_records_are_only_a_lower_limit():
    run = run_model("chandpur-crossing")
    assert set(run.version.assumed) == set(run.inputs) - {"observed", "recording"}
    # The press list of 1986-2025 has three collisions there.
    seen = [run.results[key] for key in ("observed", "observed_years", "ratio_to_observed")]
    assert seen == [3, 40, None]
    assert run.inputs["causation"]["crossing"] == pytest.approx(5.10306e-4, rel=1e-4)
    assert "only a lower limit" in words_of(run)


def test_sinkings_are_compared_with_the_collisions_that_sank_a_ship_and_take_their_share():
    Source.objects.create(slug="police", name="Police", first_year=2021, last_year=2022)
    for sequel in ("sinking", "fire", "fire", "fire"):
        make_accepted(district="feni", source="police", followed_by=[sequel])
    observed = in_feni(sources=["police"])
    link = observed | {"figure": "share-sinking"}
    run = run_model(copy_of("madura-pair", {"foundering_probability": link}, observed=observed))
    assert run.results["sinking_frequency"] == pytest.approx(3.020002 * 1.08e-4 / 4, rel=1e-5)
    assert (run.results["observed_a_year"], run.results["rank"]) == (0.5, 2)


def test_two_sinkings_predicted_against_six_give_the_papers_ratio():
    chance = 2 / 15 / 3.020002 / (6 / 18)
    observed = {"source": "count", "accidents": 6, "years": 15}
    run = run_model(copy_of("madura-pair", causation_probability=chance, observed=observed))
    assert run.results["ratio_to_observed"] == pytest.approx(0.33, abs=0.005)
    assert "which reaches the usual 0.2" in words_of(run)


def test_an_ais_run_repeats_prints_and_becomes_a_sinking_model(analyst, client_of):
    run, client = survey_of("river.nmea", nmea(river()), GATE), client_of(analyst)
    assert run.results["ships_a_year_at_Mohona"] == 11 * 8760
    assert repeat_run(run).output == run.output
    assert "less than two weeks" in text_of(client.get(reverse("runs:pdf", args=[run.pk])))
    client.post(reverse("analysis:ais-traffic:sinkings", args=[run.pk]))
    model = StoredModel.objects.get(kind="ship-sinking", is_built_in=False)
    made = model.current.runs.get()
    assert made.rests_on_assumed
    assert [flow["ships_a_year"] for flow in made.inputs["traffic"]] == [6 * 8760, 5 * 8760]
    assert "less than two weeks" in text_of(client.get(made.get_absolute_url()))
    client.post(reverse("analysis:ais-traffic:sinkings", args=[run.pk]))
    assert StoredModel.objects.filter(kind="ship-sinking", is_built_in=False).count() == 1


def test_only_an_ais_run_becomes_a_model():
    with pytest.raises(ModelError, match="not a run of an AIS record"):
        model_from_run(run_model("madura-pair"))


def crossings_of_the_east_river(path):
    """Counted row by row, without the engine."""
    tracks, crossings = defaultdict(list), Counter()
    with path.open() as file:
        for row in sorted(csv.DictReader(file), key=lambda row: row["BaseDateTime"]):
            minute = int(row["BaseDateTime"][14:16])
            tracks[row["MMSI"]].append((minute, float(row["LAT"]), float(row["LON"])))
    for track in tracks.values():
        for (then, y0, x0), (now, y1, x1) in pairwise(track):
            if (y0 < 40.715) != (y1 < 40.715) and now - then <= Survey().longest_gap_min:
                x = x0 + (x1 - x0) * (40.715 - y0) / (y1 - y0)
                crossings["forward" if y1 > y0 else "back"] += -73.976 <= x <= -73.966
    return crossings


def test_the_new_york_sample_goes_from_file_to_collision_frequency(samples):
    path = samples / "ais" / "new-york-2020-06-30.csv"
    survey = survey_of(path.name, path.read_bytes(), EAST_RIVER)
    assert [survey.results[key] for key in ("rows", "ships", "record_h")] == [8689, 295, 1]

    run = run_model(model_from_run(survey))
    crossings, traffic = crossings_of_the_east_river(path), run.inputs["traffic"]
    for way in ("forward", "back"):
        a_year = sum(flow["ships_a_year"] for flow in traffic if flow["direction"] == way)
        assert a_year == crossings[way] * 8760 > 0
    # If every ship kept to the centre line, each meeting on the 1 km leg would be a candidate.
    meetings = sum(
        1000 * a["ships_a_year"] * b["ships_a_year"] * (1 / a["speed_kn"] + 1 / b["speed_kn"])
        for a in traffic
        for b in traffic
        if (a["direction"], b["direction"]) == ("forward", "back")
    ) / (1852 * 8760)
    assert 0 < run.results["head_on_candidates"] < meetings / 4
    assert run.results["frequency"] == pytest.approx(run.results["candidates"] * 1.08e-4)
    assert run.rests_on_assumed
