"""Registers as offices keep them. The files in `workbooks/` are made up."""

import datetime
import json
from pathlib import Path

import pytest

from tests.registers import imported, run_import

pytestmark = pytest.mark.django_db

FOLDER = Path(__file__).parent / "workbooks"
NAME, TIME = "vessels__name", datetime.time
DISTRICTS = """munshiganj netrakona rangamati jhalokati jhalokati jhalokati chapainababganj
munshiganj barishal lakshmipur moulvibazar"""


def import_case(number, **options):
    [path] = [path for path in FOLDER.glob(f"{number}-*") if path.suffix != ".json"]
    beside = path.with_suffix(".json")
    options.setdefault("mapping", json.loads(beside.read_bytes()) if beside.exists() else None)
    return run_import(path.read_bytes(), **options)


def found(*names):
    return list(imported().values_list(*names, flat=len(names) == 1))


@pytest.mark.parametrize(
    ("number", "names", "meant", "warned"),
    [
        ("01", ["deaths"], [2, 4, 1, 3], ""),
        ("02", ["deaths"], [3, 1], ""),
        ("04", ["deaths"], [3, 1, 1], "not an event number"),
        (
            "05a",
            [NAME, "place"],
            [
                *(("এম ভি শাপলা", "মোহনা"), ("এম এল দোয়েল", "ইলিশা")),
                *(("MV River Star-2", "Kalir char"), ("এম ভি বনলতা", "লালমোহন")),
            ],
            "Bijoy font",
        ),
        ("05b", [NAME, "place"], [("এম ভি শাপলা", "ইলিশা"), ("ময়না", "লালপুর")], "Bijoy font"),
        ("08", [NAME], ["ALPHA STAR (IMO 9000001)", "BETA MOON (IMO 9000002)"], "several vessels"),
        ("09", ["vessels__breadth_m", "vessels__depth_m"], [(6.7056, 2.1336)], "read in feet"),
        ("12a", ["deaths"], [32, 7], ""),
        ("12b", ["deaths"], [5, 11], ""),
        ("14", ["day", "time", "deaths"], [(3, TIME(22), 2), (15, TIME(9), 0)], "Bijoy"),
        ("15", ["deaths"], [2], ""),
        ("16", ["deaths"], [None, 2], ""),
        ("17", ["latitude", "longitude"], [pytest.approx((23.2275, 90.6425))] * 2, ""),
        ("25", ["deaths"], [2, 4, 1], ""),
        ("26", ["day", "time", NAME, "deaths"], [(13, TIME(10), "MV Shapla", 2)], ""),
        ("27", ["time"], [TIME(10, 30), TIME(9, 45)], ""),
        ("31", ["deaths"], [1, 2, 3], "row is hidden"),
        ("32", ["district__slug"], DISTRICTS.split(), ""),
    ],
)
def test_a_file_gives_what_a_person_reads_in_it(number, names, meant, warned):
    outcome = import_case(number)
    assert (outcome.errors, found(*names)) == ([], meant)
    assert {bool(warned) and warned in w.message for w in outcome.warnings} == (
        {True} if warned else set()
    )


@pytest.mark.parametrize(
    ("number", "errors", "words"),
    [
        ("03", 3, "fiscal year"),
        ("07", 1, "table of totals"),
        ("10", 1, "never been calculated"),
        ("30", 1, "never been calculated"),
        ("28", 1, "gives an error"),
        ("29", 2, "gives an error"),
        ("33", 3, "“Day of mishap” holds dates"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(number, errors, words):
    assert [words in error.message for error in import_case(number).errors] == [True] * errors
    assert not imported()


def test_a_month_in_an_xls_file_has_no_day():
    import_case("28", mapping={"values": {"deaths": {"#REF!": ""}}})
    assert found("date_key") == [19971100, 19980314]


def test_rows_that_differ_only_in_unread_columns_draw_no_advice_to_delete_one():
    outcome = import_case("24")
    assert outcome.created == 2
    assert not any("Delete" in warning.message for warning in outcome.warnings)


def test_each_sheet_can_have_its_own_mapping():
    outcome = import_case(
        "33", mapping={"sheets": {"2000s": {"columns": {"Day of mishap": "date"}}}}
    )
    assert (outcome.rows, found("deaths")) == (5, [1, 2, 30, 40, 50])


YEARS = "Year,Vessel,Deaths\n2019,MV Shapla,2\n2019,MV Doel,4\n{}\n2020,MV Kadam,1\n"


@pytest.mark.parametrize(
    "line",
    [
        *(f"2019,{label},6" for label in ("Sub-total", "TOTAL:", "Total for 2019", "2019 Total")),
        *(f"২০১৯,{label},৬" for label in ("মোট", "সর্ব মোট", "উপ-মোটঃ", "২০১৯ সালের মোট", "যোগফল")),
        *("2019,†gvU,6", "2019,me©‡gvU,6", "Total 2019,,6", "2019,Bhola total,6", ",,6"),
        *(",Carried forward,6", "Total,2 accidents,6", ",,,\n.,,"),
    ],
)
def test_a_subtotal_is_no_accident(line):
    outcome = run_import(YEARS.format(line))
    assert (found("deaths"), outcome.warnings, len(outcome.skipped)) == ([2, 4, 1], [], 1)


def test_a_subtotal_with_a_year_and_no_label_is_left_out_aloud():
    [warning] = run_import(YEARS.format("2019,,6")).warnings
    assert (found("deaths"), warning.row) == ([2, 4, 1], 4)


@pytest.mark.parametrize("line", ["2019,Total Star,5", "2019,,5", "2019,MV Total Pride,6"])
def test_a_row_that_only_resembles_a_subtotal_is_an_accident(line):
    assert run_import(YEARS.format(line)).created == 4


def test_total_loss_is_no_total():
    text = "Year,Place,Remarks,Deaths\n2019,A,,2\n2019,,Total loss,2\n2019,B,Total,4\n"
    assert run_import(text).created == 3


def test_totals_may_be_nested_or_stand_above_their_rows():
    rows = ["Date,Vessel,Deaths", ",Total,7", "2019,,", "3/4/2019,A,2", "4/4/2019,B,4"]
    rows += ["30/4/2019,Total,6", "3/5/2019,C,1", ",Total of May,1", ",Grand total,7"]
    outcome = run_import("\n".join(rows))
    assert (found("deaths"), outcome.warnings, outcome.errors) == ([2, 4, 1], [], [])


def test_a_wrong_subtotal_is_pointed_out():
    [warning] = run_import(YEARS.format("2019,Total,7")).warnings
    assert warning.message == "The total is 7, but the rows add up to 6."


@pytest.mark.parametrize(
    "text",
    [
        "সাল,দুর্ঘটনার সংখ্যা,নিহত\n২০১৮,১২,৪০\n",
        "Year,District,Accidents,Deaths\n2018,Bhola,3,4\n2018,Dhaka,2,1\n",
        "Date,Total accidents,Deaths\nJan 2018,3,4\nFeb 2018,2,1\n",
        "Year,Collisions,Deaths\n2018,3,4\n2019,2,1\n2020,1,1\n",
    ],
)
def test_a_table_of_totals_is_refused_unless_a_person_insists(text):
    assert "table of totals" in run_import(text, skip_rejected=True).errors[0].message
    assert not imported()
    assert run_import(text, mapping={"read_anyway": True}).created == text.count("\n") - 1


@pytest.mark.parametrize(
    ("text", "mapping", "meant"),
    [
        ("Year,Month,Place\n2009-10,Nov,A\n2009-10,Mar,B", {}, [20091100, 20100300]),
        ("Year,Date,Place\n২০০৯-২০১০,3/4/2010,A", {}, [20100403]),
        ("Year,Date,Place\n2009-10,3/4/2009,A", {}, []),
        ("Year,Place\nFY 2009/10,A", {"fiscal_year": "second"}, [20100000]),
        ("Date,Place\n2009-10,A\n2010-11,B", {}, []),
        ("Date,Place\n2009-10,A\n2010-03,B", {}, [20091000, 20100300]),
    ],
)
def test_a_fiscal_year_is_no_month(text, mapping, meant):
    run_import(text, mapping=mapping)
    assert found("date_key") == meant


@pytest.mark.parametrize("word", ["NIL", "0", "00", "নাই", "pending", "No case", "x", "মামলা হয়নি"])
def test_a_placeholder_for_a_number_joins_no_rows(word):
    run_import(f"Case no,Date,Vessel\n17,2/4/2019,A\n{word},5/4/2019,B\n{word},5/4/2019,C\n")
    assert found("source_ref") == ["17", "", ""]


@pytest.mark.parametrize(
    ("headings", "cells", "meant"),
    [
        ("Crew dead,Passengers dead", "2,30", (32, False)),
        ("নিহত (পুরুষ),নিহত (মহিলা),নিহত (শিশু)", "২,-,১", (3, False)),
        ("Crew dead,Passengers dead", "2,unknown", (2, True)),
        ("Crew dead,Passengers dead", "2,30+", (32, True)),
        ("Crew dead,Passengers dead", ",", (None, False)),
        ("Crew dead,Passengers dead,Total dead", "2,30,32", (32, False)),
        ("Crew dead,Passengers dead,Deaths", "2,30,", (32, False)),
        ("Deaths,Children dead", "9,2", (9, False)),
        ("Crew dead,Passengers dead,Men dead,Women dead", "2,3,4,1", (5, False)),
    ],
)
def test_a_toll_in_parts_is_added_once(headings, cells, meant):
    outcome = run_import(f"Date,Place,{headings}\n3/4/2019,A,{cells}\n")
    assert (found("deaths", "deaths_at_least"), outcome.warnings) == ([meant], [])


def test_a_column_can_name_the_counts_that_are_lower_limits():
    run_import("Date,Deaths,Missing,Injured,at_least\n3/4/2019,2,3,4,deaths; injured\n")
    assert found("deaths_at_least", "missing_at_least", "injured_at_least") == [(True, False, True)]


def test_a_total_that_is_less_than_its_parts_rejects_the_row():
    [error] = run_import("Date,Male dead,Female dead,Deaths\n3/4/2019,2,3,4\n").errors
    assert error.message == "The total is 4, but its parts add up to 5."


@pytest.mark.parametrize("headings", ["Crew dead,Other", "Deaths (press),Deaths (official)"])
def test_a_column_is_never_guessed_to_be_a_toll(headings):
    outcome = run_import(f"Date,Place,{headings}\n3/4/2019,A,2,3\n")
    assert (found("deaths"), len(outcome.warnings)) == ([None], 2)


def test_any_columns_that_are_mapped_to_one_toll_are_added_aloud():
    mapping = {"columns": {"At once": "deaths", "Later": "deaths"}}
    [warning] = run_import("Date,At once,Later\n3/4/2019,2,3\n", mapping=mapping).warnings
    assert (found("deaths"), warning.message) == (
        [5],
        "These columns are added up: At once, Later.",
    )


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        *(
            (f"MV Shapla{between}M.L. Doel-2", ["MV Shapla", "M.L. Doel-2"])
            for between in (", ", " & ", " and ", " / ", "\n", "; ", " vs ")
        ),
        ("এমভি শাপলা ও এম.এল দোয়েল", ["এমভি শাপলা", "এম.এল দোয়েল"]),
        ("1. Shapla 2. Doel", ["Shapla", "Doel"]),
        ("M/V Hasan & Hossain and a sand bulkhead", ["M/V Hasan & Hossain", "a sand bulkhead"]),
        *(
            (name, [name])
            for name in ("MV Shapla, Dhaka", "MV Shapla, launch", "MV A (ex MV B, MV C)")
        ),
    ],
)
def test_the_vessels_in_a_cell_are_told_apart(cell, names):
    run_import(f'Date,Vessel\n3/4/2019,"{cell}"\n')
    assert found(NAME) == names


def test_several_vessels_take_their_own_types_and_numbers():
    head = "Date,Vessel,Vessel type,Reg no,Owner,Other vessel"
    run_import(f'{head}\n3/4/2019,MV A & MV B,"Launch, Tug",M-1 / M-2,"Karim, Dhaka",MV C\n')
    names = ("name", "vessel_type__slug", "registration_number", "owner_name")
    assert list(imported().get().vessels.values_list(*names)) == [
        ("MV A", "launch", "M-1", "Karim, Dhaka"),
        ("MV C", None, "", ""),
        ("MV B", "tug", "M-2", ""),
    ]


def test_a_table_with_a_column_for_the_other_vessel_keeps_remarks_in_a_name():
    text = 'Date,Ship1_Name,Ship2_Name,Type\n3/4/2019,"ALPHA, IMO 9000001; Malta",,Collision\n'
    assert (run_import(text).warnings, found(NAME)) == ([], ["ALPHA, IMO 9000001; Malta"])


def test_a_collision_of_what_may_be_two_names_is_queried():
    [warning] = run_import("Date,Vessel,Type\n3/4/2019,Shapla & Doel,Collision\n").warnings
    assert "semicolon" in warning.message


@pytest.mark.parametrize(
    ("headings", "cells", "breadth_m", "warnings"),
    [
        ("Length,Breadth", "100 ft,20", 6.096, 1),
        ("দৈর্ঘ্য (ফুট),প্রস্থ", "100,20", 6.096, 1),
        ("Length (ft),Breadth (m)", "100,6", 6, 0),
        ("Length,Breadth", "30,6", 6, 0),
    ],
)
def test_a_hull_is_measured_in_one_unit(headings, cells, breadth_m, warnings):
    outcome = run_import(f"Date,{headings}\n3/4/2019,{cells}\n")
    assert (found("vessels__breadth_m"), len(outcome.warnings)) == ([breadth_m], warnings)


def test_english_among_bijoy_without_fonts_is_left_as_it_is():
    rows = ["Gg wf kvcjv,Bwjkv", "Gg Gj †`v‡qj,jvjcyi", "MV River Star-2,Kalir char"]
    run_import("ZvwiL,†bŠhv‡bi bvg,Place\n" + "".join(f"3/4/2019,{row}\n" for row in rows))
    assert found(NAME, "place")[::2] == [("এম ভি শাপলা", "ইলিশা"), ("MV River Star-2", "Kalir char")]


@pytest.mark.parametrize(
    "cell",
    ["231339N0903833E", "2313.65N 09038.55E", "231339.0 N, 903833.0 E", "POINT (90.6425 23.2275)"],
)
def test_a_packed_position_is_read(cell):
    run_import(f'Date,Position\n3/4/2019,"{cell}"\n')
    assert found("latitude", "longitude") == [pytest.approx((23.2275, 90.6425))]


def test_thousands_of_rows_with_one_number_are_rejected_in_one_sentence():
    rows = "".join(f"1,3/4/2019,MV {number}\n" for number in range(5000))
    outcome = run_import(f"Case no,Date,Vessel\n{rows}")
    [error] = outcome.errors
    assert (outcome.rejected_rows, error.column) == (5000, "Case no")
    assert "at most 20 vessels" in error.message
