"""An export, imported again, says what the register said."""

import pytest

from accidents.exporting.formats import FORMATS
from accidents.exporting.records import Export
from accidents.models import Accident
from tests.registers import as_xlsx, imported, run_import, tally

pytestmark = pytest.mark.django_db

each_format = pytest.mark.parametrize("name", FORMATS)


def exported(name):
    return b"".join(FORMATS[name].write(Export(imported(), personal=True)))


@each_format
def test_a_narrative_too_long_for_a_cell_comes_back_whole(name):
    narrative = " =".join(f"ঘটনা {number}" for number in range(18_000))
    assert len(narrative) > 200_000
    run_import(f"Date,Narrative\n3/4/2019,{narrative}\n4/4/2019,Short\n")
    assert tally(run_import(exported(name))) == (0, 0, 2, 0)
    assert run_import(exported(name), "copy").warnings == []
    assert [accident.narrative for accident in imported("copy")] == [narrative, "Short"]


def test_a_narrative_that_an_earlier_release_cut_short_does_not_replace_the_whole():
    narrative = "x" * 50_003
    run_import(f"Event no,Date,Narrative\n1,3/4/2019,{narrative}\n")
    rows = [["source_ref", "date", "narrative"], [1, "2019-04-03", narrative[:32_764] + "[…]"]]
    assert "cut short" in run_import(as_xlsx(rows)).warnings[0].message
    assert imported().get().narrative == narrative


@each_format
def test_qualified_tolls_and_derived_places_come_back(name):
    head = "Date,Place,Route,Deaths,Missing,Injured"
    run_import(f'{head}\n3/4/2019,"Meghna near Monpura, Bhola",Dhaka-Hatiya,200+,at least 2,~50\n')
    flags = [
        f.name for f in Accident._meta.fields if f.name.endswith(("_approximate", "_at_least"))
    ]
    assert {flag for flag in flags if getattr(imported().get(), flag)} == {
        *("deaths_approximate", "deaths_at_least", "missing_at_least", "injured_approximate")
    }
    names = (*flags, "district", "upazila", "named_river", "service_route", "derived")
    assert "district" in imported().get().derived
    assert tally(run_import(exported(name))) == (0, 0, 1, 0)
    assert run_import(exported(name), "copy").warnings == []
    assert imported("copy").values(*names).get() == imported().values(*names).get()


def test_an_export_without_a_column_for_at_least_leaves_it_alone():
    run_import("Event no,Date,Deaths\n1,3/4/2019,200+\n")
    run_import("source_ref,date,deaths,deaths_approximate\n1,2019-04-03,210,yes\n")
    assert imported().values_list("deaths", "deaths_at_least").get() == (210, True)


def test_the_name_of_one_vessel_is_not_cut_in_two():
    run_import("source_key,date,vessel1_name\nold,2019-04-03,MV A; MV B\n")
    assert imported().get().vessels.get().name == "MV A; MV B"
