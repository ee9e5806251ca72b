import io

import pytest
from django.core.management import CommandError, call_command

from accidents.dimensions import DIMENSIONS
from accidents.selection import Selection
from analysis.sample import generate_sample
from analysis.statistics import breakdown, provenance, totals

pytestmark = pytest.mark.django_db
SAMPLE = Selection(sources=["sample"])


def generate(*arguments):
    call_command("generate_sample", *arguments, stdout=io.StringIO(), stderr=io.StringIO())


def test_the_sample_follows_the_published_shares_and_fills_every_dimension():
    generate("--accidents", "3000")
    for by, key, share in [
        ("type", "collision", 366 / 604),
        ("district", "chandpur", 94 / 604),
        ("route", "i", 0.68),
        ("season", "pre-monsoon", 0.26),
        ("vessel-group", "passenger", 0.48),
    ]:
        table = breakdown(SAMPLE, by)
        recorded = 3000 - table["unknown"].accidents
        assert table[key].accidents / recorded == pytest.approx(share, abs=0.03), by
    for by in DIMENSIONS.keys() - {"service-route"}:  # the sample adds nothing to a list
        assert breakdown(SAMPLE, by)["unknown"].accidents < 1500, by
    total = totals(SAMPLE)
    assert total.deaths / (3000 - total.deaths_unknown) == pytest.approx(5407 / 604, rel=0.12)


def test_the_sample_is_marked_and_never_counted_unasked():
    generate("--accidents", "5")
    assert totals(Selection()).accidents == 68
    assert provenance(SAMPLE).is_synthetic


def test_a_seed_gives_the_same_records_and_adds_none_twice():
    def records():
        return list(SAMPLE.accidents().order_by("pk").values_list("date_key", "deaths", "place"))

    generate("--accidents", "10", "--seed", "7")
    first = records()
    assert sum(generate_sample(10, seed=7)) == 0
    SAMPLE.accidents().update(source_ref="", status="withdrawn")
    generate("--accidents", "10", "--seed", "7")
    assert records() == first
    generate("--accidents", "10", "--seed", "8")
    assert records()[10:] != first


def test_a_count_below_one_is_refused():
    with pytest.raises(CommandError, match="at least 1"):
        generate("--accidents", "0")
