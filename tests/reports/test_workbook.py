import io
import math
import zipfile

from python_calamine import CalamineWorkbook

from analysis.blocks import BarChart, Bars, Column, Document, Figure, KeyFigures, Table
from reports import workbook


def sheets(*blocks, **about):
    data = workbook.render(Document("Report", blocks, **about))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_numbers_stay_numbers_and_unknowns_stay_empty():
    columns = [Column("Type"), Column("Deaths", ",d"), Column("Share", ".1%")]
    table = Table("By type", columns, [["Fire", None, 0.25], ["Other", 0, math.inf]], ["All", 0, 1])
    assert sheets(table)["1 By type"][workbook.HEADER_ROW :] == [
        ["Type", "Deaths", "Share"],
        ["Fire", "", 0.25],
        ["Other", 0, "∞"],
        ["All", 0, 1],
    ]


def test_text_that_looks_like_a_formula_stays_text():
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "{=A1}", "http://example.org"]
    table = Table("=A1", [Column("=B1")], [[text] for text in texts], note="=C1")
    data = workbook.render(Document("=D1", [table], details=[("=E1", "=F1")]))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f" in archive.read(n) for n in archive.namelist() if "/sheet" in n)
    assert [row[0] for row in sheets(table)["1 =A1"][4:10]] == texts


def test_text_that_looks_like_the_files_own_markup_stays_text():
    rows = sheets(Table("t", [Column("a")], [["<r><b</r>"]]))["1 t"]
    assert rows[-1][0].strip() == "<r><b</r>"


def test_every_table_chart_and_key_figure_gets_a_marked_sheet_with_a_valid_name():
    title = "Deaths: men/women [all] in a title longer than a sheet's name"
    found = sheets(
        KeyFigures([Figure("Accidents", 68)]),
        Table(title, [Column("a")], [["b"]]),
        BarChart(title, ["Fire"], [Bars("Accidents", [4])]),
        mark="Synthetic data",
    )
    assert len(found) == 4
    assert all(any("Synthetic data" in row for row in rows) for rows in found.values())
    assert found["1 Key figures"][4][:2] == ["Accidents", 68]
