"""A file as people save it gives the same accidents as a clean one."""

import codecs
import datetime
import io
import zipfile
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from accidents.importing.files import limits
from tests.registers import as_csv, as_ods, as_xlsx, imported, run_import

pytestmark = pytest.mark.django_db

HEAD = [
    *("Accident date", "Vessel name", "Type of vessel", "Gross tonnage"),
    *("Place of accident", "District", "Reason", "Loss of lives"),
]
BANGLA = ["তারিখ", "নৌযানের নাম", "নৌযানের ধরন", "গ্রস টনেজ", "স্থান", "জেলা", "কারণ", "প্রাণহানি"]
ONE = ["1997-11-07", "MV Test Café", "Launch", "150.5", "Test ghat", "Barishal", "Collision", "12"]
TWO = ["2003-07-25", "MV Test Two", "Ferry", "80", "Other ghat", "Chattogram", "Fire", "0"]
TYPED = [
    [datetime.date(1997, 11, 7), *ONE[1:3], 150.5, *ONE[4:7], 12],
    [datetime.date(2003, 7, 25), *TWO[1:3], 80, *TWO[4:7], 0],
]
CLEAN = as_csv([HEAD, ONE, TWO])
MEANT = [
    (19971107, "MV Test Café", "launch", 150.5, "Test ghat", "barishal", "collision", 12),
    (20030725, "MV Test Two", "ferry", 80, "Other ghat", "chattogram", "fire", 0),
]


def changed(*pairs, text=CLEAN):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


FORMS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 with tabs": as_csv([HEAD, ONE, TWO], "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows code page": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": changed(",", ";", "150.5", "150,5"),
    "declared separator": "sep=;\r\n" + changed(",", ";"),
    "titles": as_csv(
        [["Department of Shipping"], ["Accidents", "", "1981-2018"], [], HEAD, ONE, TWO]
    ),
    "blank rows": as_csv([HEAD, [], ONE, [""] * 8, TWO, []]),
    "totals row": as_csv([HEAD, ONE, TWO, ["Total", *[""] * 6, "12"]]),
    "totals row in Bangla": as_csv([HEAD, ONE, TWO, [*[""] * 6, "মোট", "১২"]]),
    "headings repeated": as_csv([HEAD, ONE, HEAD, TWO]),
    "initials": changed("Launch", "M.L."),
    "any case": changed(",".join(HEAD), ",".join(HEAD).upper(), "Launch", "LAUNCH", "Fire", "fIRE"),
    "slashes": changed("1997-11-07", "7/11/1997", "2003-07-25", "25/7/2003"),
    "dots and short years": changed("1997-11-07", "07.11.97", "2003-07-25", "25.07.03"),
    "month names": changed("1997-11-07", "7 Nov 1997", "2003-07-25", "25 July 2003"),
    "proved month first": changed("1997-11-07", "11/7/1997", "2003-07-25", "7/25/2003"),
    "Bangla": changed(
        *("1997-11-07", "৭ নভেম্বর ১৯৯৭", "2003-07-25", "২৫/০৭/২০০৩", "150.5", "১৫০.৫", "12", "১২"),
        *("Launch", "লঞ্চ", "Barishal", "বরিশাল", "Collision", "সংঘর্ষ", "Fire", "আগুন"),
        text=as_csv([BANGLA, ONE, TWO]),
    ),
    "nil": changed("Fire,0", "Fire,Nil"),
    "old district spellings": changed("Barishal", "Barisal", "Chattogram", "Chittagong"),
    "XLSX with date cells": as_xlsx([HEAD, *TYPED]),
    "several sheets": as_xlsx([["Notes"], ["Typed up"]], [HEAD, ONE], [["2003"], HEAD, TWO]),
    "a sheet without headings": as_xlsx([HEAD, ONE], [TWO]),
    "merged title": as_xlsx([["Accidents"], HEAD, *TYPED], merges=["A1:H1"]),
    "ODS": as_ods([HEAD, *TYPED]),
    "XLS": (Path(__file__).parent / "register.xls").read_bytes(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_accidents(form):
    outcome = run_import(FORMS[form])
    vessel = ("vessels__name", "vessels__vessel_type__slug", "vessels__gross_tonnage")
    columns = ("date_key", *vessel, "place", "district__slug", "type", "deaths")
    assert list(imported().values_list(*columns)) == MEANT
    assert (outcome.rows, outcome.errors) == (2, [])


@pytest.mark.parametrize(
    ("heading", "cell", "meant"),
    [
        *(("Deaths", unknown, {"deaths": None}) for unknown in ("", "-", "N/A", "NULL")),
        ("Deaths", "200+", {"deaths": 200, "deaths_approximate": True}),
        ("Deaths", "about 50", {"deaths": 50, "deaths_approximate": True}),
        ("District", "Dacca", {"district__slug": "dhaka"}),
        ("Length", "100 ft", {"vessels__length_m": 30.48}),
        ("Length (ft)", "100", {"vessels__length_m": 30.48}),
        ("Length (ft)", "30 m", {"vessels__length_m": 30}),
        ("Principal particulars", "32 x 7 x 2 m", {"vessels__breadth_m": 7, "vessels__depth_m": 2}),
        ("Position", "23°15'N 90°39'E", {"latitude": 23.25, "longitude": 90.65}),
        ("Reason", "Nor'wester", {"type": "", "causes__cause__code": "CSW"}),
        ("Reason", "Overloading", {"type_as_recorded": "Overloading", "overloading": "overloaded"}),
        ("Type", "collision and sinking", {"type": "collision", "followed_by": ["sinking"]}),
    ],
)
def test_a_cell_is_read_as_it_is_meant(heading, cell, meant):
    outcome = run_import(as_csv([["Date", "Place", heading], ["7/11/1997", "Ghat", cell]]))
    assert imported().values(*meant).get() == meant
    assert outcome.warnings == []


def test_a_month_or_a_year_alone_invents_no_day():
    run_import("Date,Place\nNov 1997,A\n1998,B\n")
    run_import(as_xlsx([["Date", "Place"], [datetime.date(1999, 3, 1), "C"]], date_format="mmm-yy"))
    assert list(imported().values_list("date_key", flat=True)) == [19971100, 19980000, 19990300]


def test_bijoy_is_converted_and_the_conversion_is_shown():
    outcome = run_import("ZvwiL,¯’vb,‡Rjv\n7/11/1997,m`iNvU,ewikvj\n8/11/1997,‡gNbv b`x,XvKv\n")
    places = list(imported().values_list("place", "district__slug"))
    assert places == [("সদরঘাট", "barishal"), ("মেঘনা নদী", "dhaka")]
    assert any("“m`iNvU” becomes “সদরঘাট”" in warning.message for warning in outcome.warnings)


def test_a_column_that_mixes_day_first_and_month_first_stops_even_the_good_rows():
    outcome = run_import("Date,Place\n25/11/1997,A\n11/26/1997,B\n3/4/1998,C\n", skip_rejected=True)
    assert "mix two orders" in outcome.errors[0].message
    assert not imported()


def test_rows_that_share_an_event_number_are_one_accident_with_one_toll():
    run_import("Event no,Date,Vessel,Deaths\n7,1/2/2001,A,5\n8,2/2/2001,C,1\n7,1/2/2001,B,5\n")
    first = imported().get(source_ref="7")
    assert ([vessel.name for vessel in first.vessels.all()], first.deaths) == (["A", "B"], 5)


def test_rows_of_one_event_with_different_tolls_are_added_only_when_the_mapping_says_so():
    text = "Event no,Date,Vessel,Deaths\n7,1/2/2001,A,5\n7,1/2/2001,B,2\n"
    assert run_import(text).rejected_rows == 2
    run_import(text, mapping={"tolls": "added"})
    assert imported().get().deaths == 7


def test_a_toll_merged_over_two_vessels_is_counted_once():
    rows = [["Date", "Vessel", "Deaths"], ["1/2/2001", "A", 5], ["", "B", ""]]
    run_import(as_xlsx(rows, merges=["A2:A3", "C2:C3"]))
    assert (imported().get().deaths, imported().get().vessels.count()) == (5, 2)


def test_a_totals_row_that_does_not_add_up_is_pointed_out():
    outcome = run_import("Date,Deaths\n1997,5\n1998,6\nTotal,12\n")
    assert [w.message for w in outcome.warnings] == ["The total is 12, but the rows add up to 11."]


def test_a_near_match_is_proposed_and_applied_only_when_mapped():
    text = "Date,District\n1997,Chandpuur\n"
    assert "If it means Chandpur" in run_import(text).warnings[0].message
    assert imported().get().district is None
    run_import(text, "mapped", {"values": {"district": {"Chandpuur": "chandpur"}}})
    assert imported("mapped").get().district.slug == "chandpur"


def test_the_original_cells_are_kept_with_where_they_came_from():
    run_import(
        as_xlsx([["Title"], ["Date", "Place", "Odd"], ["7.11.97", "A", "x"], ["1998", "do", 2]])
    )
    record = imported().last().imported_records.get()
    assert record.accident.place == "A"
    assert record.rows == [{"sheet": "Sheet1", "row": 4, "cells": ["1998", "do", "2"]}]
    assert record.batch.headings == {"Sheet1": ["Date", "Place", "Odd"]}


def padded_workbook():
    with zipfile.ZipFile(
        file := io.BytesIO(as_xlsx([HEAD, ONE])), "a", zipfile.ZIP_DEFLATED
    ) as book:
        book.writestr("xl/padding.xml", " " * 2**21)
    return file.getvalue()


@pytest.mark.parametrize(
    ("limit", "content", "words"),
    [
        ({"MAX_BYTES": 100}, CLEAN, "larger than"),
        ({"MAX_ROWS": 1}, CLEAN, "more than 1 rows"),
        ({"MAX_ROWS": 1}, as_xlsx([HEAD, ONE, TWO]), "more than 1 rows"),
        ({"MAX_UNPACKED_BYTES": 2**20}, padded_workbook(), "unpacks to more than 1 MB"),
        ({}, as_xlsx([HEAD, ONE])[:900], "damaged"),
        ({}, b"%PDF-1.7", "not a table"),
        ({}, "", "no rows"),
        ({}, 'Date,Place\n1997,"A\n1998,B\n', "Line 2 has a quotation mark"),
        ({}, '{"accidents": []}', "not laid out"),
    ],
    ids=range(9),
)
def test_a_file_past_a_limit_or_broken_is_refused_with_the_cause(
    limit, content, words, monkeypatch
):
    for name, value in limit.items():
        monkeypatch.setattr(limits, name, value)
    with pytest.raises(ValidationError, match=words):
        run_import(content)
