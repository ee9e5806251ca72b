"""XLSX, XLS and ODS are read as a person sees them, and alike."""

import datetime
import io
import tracemalloc
import zipfile

import pytest
from django.core.exceptions import ValidationError
from python_calamine import CalamineWorkbook

from accidents.exporting.records import Export
from accidents.exporting.schema import PARTS
from accidents.importing import files
from accidents.importing.mapping import Mapping
from accidents.importing.marking import write_marked_copy
from accidents.importing.reading import open_register
from tests.registers import as_csv, imported, run_import
from tests.workbooks import BIJOY, LATIN, Formula, Page, Styled, bijoy, ods, ods_file, xls, xlsx

each_format = pytest.mark.parametrize("save", [xlsx, xls, ods])
HEAD = ["Date", "Vessel", "Deaths"]
A, B = ["13/4/2019", "MV Shapla", 2], ["14/4/2019", "MV Doel", 4]


def said(problems):
    return [(problem.row, problem.column, problem.message) for problem in problems]


@pytest.mark.parametrize("save", [xlsx, xls])
def test_plain_cells_are_what_an_independent_reader_finds(save):
    moment = datetime.datetime.fromisoformat("2019-04-13 22:05")
    row = ["a <b> & c", "শাপলা", 7, -1.25, moment.date(), moment, moment.time(), "x\ny"]
    data = save(Page([row, [datetime.date(1905, 6, 19), *row[1:]]]))
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    assert list(map(list, files.read_workbook(data)[0].rows)) == theirs


def test_one_register_in_four_formats_gives_the_same_records(db):
    head = ["Sl", "Date", "Time", "Vessel", "Length (ft)", "Breadth", "Place", "Reason", "Deaths"]
    day, november = datetime.date(2019, 4, 3), Styled(datetime.date(1997, 11, 1), LATIN, "mmm-yy")
    typed = [
        [1, day, datetime.time(22), "MV A; MV B", 100, 20.5, bijoy("Bwjkv"), "Collision", "200+"],
        [2, november, Styled(9.45, LATIN, "0.00"), "MV C", "", "", "Two\nlines", "Storm", "nil"],
        ["", "", "", "Total", "", "", "", "", 200],
    ]
    shown = [
        [1, "03/04/2019", "22:00", "MV A; MV B", 100, 20.5, "ইলিশা", "Collision", "200+"],
        [2, "Nov-97", "9.45", *typed[1][3:]],
        typed[2],
    ]
    saved = {save.__name__: save(Page([["Register"], head, *typed])) for save in (xlsx, xls, ods)}
    records = {}
    for name, content in (saved | {"csv": as_csv([["Register"], head, *shown])}).items():
        run_import(content, name)
        found = Export(imported(name), personal=True).records(PARTS)
        records[name] = [record | {"source": "", "reference": ""} for record in found]
    assert records["xlsx"] == records["xls"] == records["ods"] == records["csv"]
    assert list(imported("xls").values_list("date_key", "time", "place", "deaths")) == [
        (20190403, datetime.time(22), "ইলিশা", 200),
        (19971100, datetime.time(9, 45), "Two\nlines", 0),
    ]


@each_format
def test_bijoy_is_told_by_the_font_of_each_cell_and_of_each_part_of_one(db, save):
    rows = [
        [bijoy("ZvwiL"), "Vessel", "Place", "Deaths"],
        [bijoy("03/04/2019 Bs"), bijoy("gqbv"), Styled("Bwjkv", "Kalpurush ANSI"), bijoy("2 Rb")],
        [bijoy("H"), "MV River Star-2", Styled("Kalir char", "SutonnyOMJ"), bijoy("Nil")],
        ["5/4/2019", [("MV ", LATIN), ("kvc", BIJOY), ("jv", BIJOY)], "Bwjkv", bijoy("bvB")],
    ]
    run_import(save(Page(rows)))
    assert list(imported().values_list("day", "vessels__name", "place", "deaths")) == [
        (3, "ময়না", "ইলিশা", 2),
        (3, "MV River Star-2", "Kalir char", 0),
        (5, "MV শাপলা", "Bwjkv", 0),
    ]


def test_a_mapping_can_say_that_a_bijoy_font_is_a_slip(db):
    content = xlsx(Page([HEAD, ["13/4/2019", bijoy("MV Shapla"), 2]]))
    run_import(content, mapping={"bijoy": {"vessel": False}})
    assert imported().get().vessels.get().name == "MV Shapla"


@each_format
@pytest.mark.parametrize(
    ("cell", "words"), [(Formula("#REF!"), "gives an error"), (Formula(), "never been calculated")]
)
def test_a_toll_that_a_formula_does_not_give_rejects_its_row(db, save, cell, words):
    outcome = run_import(save(Page([HEAD, A, [*B[:2], cell]])), skip_rejected=True)
    [(row, column, message)] = said(outcome.errors)
    assert (row, column, words in message, imported().count()) == (3, "Deaths", True, 1)


def test_an_error_that_was_saved_as_text_is_no_name(db):
    outcome = run_import("Date,Vessel,Place\n13/4/2019,MV Shapla,#REF!\n")
    assert (imported().get().place, outcome.warnings[0].column) == ("", "Place")


@each_format
def test_hidden_rows_and_columns_are_read_and_named(db, save):
    outcome = run_import(save(Page([HEAD, A, B], hidden_rows=(2,), hidden_columns=(2,))))
    assert [problem[:2] for problem in said(outcome.warnings)] == [(3, ""), (None, "Deaths")]
    assert all("hidden" in warning.message for warning in outcome.warnings)
    assert list(imported().values_list("deaths", flat=True)) == [2, 4]


@each_format
def test_a_row_that_is_struck_through_is_not_taken_for_an_accident(db, save):
    outcome = run_import(save(Page([HEAD, A, [Styled(cell, is_struck=True) for cell in B]])))
    assert [(e.row, "struck through" in e.message) for e in outcome.errors] == [(3, True)]


@each_format
def test_every_filled_row_of_every_sheet_is_in_one_count(db, save):
    content = save(
        Page([["Title"], [], HEAD, A, HEAD, B, ["", "Total", 6], ["Source: the register"]], "List"),
        Page([HEAD, A], "Old", is_hidden=True),
        Page([["Year", "Accidents", "Deaths"], [2019, 2, 6]], "Summary"),
        Page([["When", "Vessel", "Deaths"], A, B], "Undated"),
        Page([["Typed in 2020"], ["by the office"]], "Notes"),
        Page([HEAD, B], "Draft"),
    )
    outcome = run_import(content, mapping={"skipped_sheets": ["Draft"]}, skip_rejected=True)
    counts = [(s["headings"], s["rows"], s["skipped"], s["unread"]) for s in outcome.sheets]
    unread = (0, 0, 0, 2)
    assert counts == [(1, 2, 4, 0), unread, unread, (1, 2, 0, 0), unread, unread]
    assert all(sheet["reason"] for sheet in outcome.sheets if sheet["unread"])
    assert (outcome.rows, outcome.created, outcome.rejected_rows) == (4, 2, 2)


def test_a_hidden_sheet_is_read_if_the_mapping_insists(db):
    content = xlsx(Page([HEAD, A]), Page([HEAD, B], "Old", is_hidden=True))
    assert run_import(content, mapping={"sheets": {"Old": {"read_anyway": True}}}).created == 2


@each_format
def test_headings_over_three_rows_split_a_toll(db, save):
    rows = [
        ["Date", "Vessel", "Casualties"],
        ["", "", "Dead", "", "Injured"],
        ["", "", "M", "F", "M", "F"],
        [*A, 3, 10, ""],
    ]
    merges = [(0, 0, 2, 0), (0, 1, 2, 1), (0, 2, 0, 5), (1, 2, 1, 3), (1, 4, 1, 5)]
    outcome = run_import(save(Page(rows, merges=merges)))
    assert (imported().values_list("deaths", "injured").get(), outcome.warnings) == ((5, 10), [])


def test_the_marked_copy_reads_as_the_file_did(db):
    struck = [Styled(cell, is_struck=True) for cell in B]
    rows = [HEAD, ["13/4/2019", bijoy("gqbv"), 0], struck, [*B[:2], Formula("#N/A")]]
    content = xlsx(Page(rows))
    outcome = run_import(content)
    write_marked_copy(copy := io.BytesIO(), open_register(content, Mapping()), outcome)
    assert run_import(copy.getvalue(), skip_rejected=True).rejected_rows == 2
    assert imported().values_list("vessels__name", "deaths").get() == ("ময়না", 0)


def test_a_stray_cell_far_below_the_table_costs_little_and_is_counted(db):
    content = xlsx(Page([HEAD, A, *[[]] * 998_998, [*[""] * 18, "."]]))
    tracemalloc.start()
    files.read_workbook(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    outcome = run_import(content)
    assert peak < 30 * 2**20
    assert (outcome.created, [line.row for line in outcome.skipped]) == (1, [999_001])
    assert outcome.warnings == []


def repeated(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>1</text:p>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-cell>'
    return ods_file(f"<table:table>{row}</table:table-row></table:table>")


def padded():
    with zipfile.ZipFile(file := io.BytesIO(xlsx(Page([HEAD]))), "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/padding.xml", " " * 2**22)
    return file.getvalue()


def test_a_few_bytes_that_stand_for_many_cells_are_not_read_in_the_web_process():
    large = [
        xlsx(Page([HEAD, *[[]] * 60_000, ["."]])),
        repeated(900_000, 20),
        padded(),
        ("," * 900 + "x\n" + "1\n" * 20_000).encode(),
    ]
    assert max(map(len, large)) < files.SMALL_BYTES
    assert not any(map(files.is_small, large))
    small = [xlsx(Page([HEAD, A])), xls(Page([HEAD, A])), b"Date\n2019\n", b"PK\x03\x04 damaged"]
    assert all(map(files.is_small, small))


def test_a_workbook_that_declares_entities_is_refused():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    with pytest.raises(ValidationError, match="damaged"):
        files.read_workbook(file.getvalue())
