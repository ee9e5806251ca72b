import io
import re
from concurrent.futures import ThreadPoolExecutor

from django.utils import translation
from pypdf import PdfReader

from analysis.blocks import (
    Area,
    BarChart,
    Bars,
    Column,
    Document,
    Drawing,
    Heading,
    Map,
    PageBreak,
    Paragraph,
    Table,
    Text,
)
from reports import pdf


def read(*blocks, **about):
    return PdfReader(io.BytesIO(pdf.render(Document("Report", blocks, **about))))


def texts(reader):
    return [page.extract_text() for page in reader.pages]


def test_a_long_table_runs_over_pages_under_its_header_and_loses_no_row():
    rows = [[f"Launch {n}", n] for n in range(120)]
    pages = texts(read(Table("Vessels", [Column("Name"), Column("Deaths", ",d")], rows)))
    assert len(pages) > 2
    assert all("Name Deaths" in page for page in pages)
    assert re.findall(r"Launch (\d+) \1", "\n".join(pages)) == [str(n) for n in range(120)]


def test_a_table_too_wide_for_the_page_is_printed_in_parts():
    columns = [Column("Name"), *(Column(f"c{n}", "d") for n in range(30))]
    (page,) = texts(read(Table("Wide", columns, [["Launch", *range(100000, 100030)]])))
    assert page.count("Launch") > 1
    assert re.findall(r"1000\d\d", page) == [str(n) for n in range(100000, 100030)]


def test_a_cell_taller_than_a_page_runs_on():
    pages = texts(read(Table("Story", [Column("Text")], [["sank\n" * 200]])))
    assert len(pages) > 2
    assert "".join(pages).count("sank") == 200


def test_the_mark_is_on_every_page():
    blocks = [Heading("One"), Paragraph("a"), PageBreak(), Paragraph("b")]
    pages = texts(read(*blocks, mark="Synthetic data", cover=True, contents=True))
    assert ["Synthetic data" in page for page in pages] == [True] * 4


def test_contents_and_bookmarks_lead_to_the_page_of_each_heading():
    blocks = [Heading("Types"), Paragraph("a"), PageBreak(), Heading("Routes"), Paragraph("b")]
    reader = read(*blocks, cover=True, contents=True)
    assert "1 Types 3\n2 Routes 4" in texts(reader)[1]
    assert [(m.title, reader.get_destination_page_number(m)) for m in reader.outline] == [
        ("Contents", 1),
        ("1 Types", 2),
        ("2 Routes", 3),
    ]


def test_a_heading_is_never_the_last_thing_on_a_page():
    for filler in range(36, 46):
        pages = texts(read(Paragraph("line\n" * filler), Heading("Routes"), Paragraph("Class I")))
        [with_heading] = [page for page in pages if "Routes" in page]
        assert "Class I" in with_heading


def test_a_caption_stays_with_its_table():
    table = Table("Vessels", [Column("Name")], [["Launch"]] * 20)
    for filler in range(28, 40):
        pages = texts(read(Paragraph("line\n" * filler), table))
        assert {"Launch" in page for page in pages if "Vessels" in page} == {True}


def test_a_soft_break_keeps_a_full_page_to_one_and_gives_way_on_an_empty_one():
    for filler, expected in ((10, [True]), (40, [False, True]), (53, [False, True])):
        blocks = [Paragraph("line\n" * filler), PageBreak(soft=True), Paragraph("next")]
        _cover, *pages = texts(read(*blocks, cover=True))
        assert ["next" in page for page in pages] == expected
        assert pages[0].count("line") == filler


def test_text_fills_the_page_that_a_figure_does_not_fit_on():
    tall = Drawing("Map", 600, 700, [Text(300, 100, "Chandpur")])
    blocks = [Paragraph("line\n" * 32), tall, Paragraph("after"), Heading("Vessels")]
    _contents, first, second = texts(read(*blocks, Paragraph("end"), contents=True))
    assert "after" in first
    assert re.search("Figure 1. Map.*Chandpur.*Vessels", second, re.DOTALL)


def test_a_figure_shrinks_a_little_to_end_a_page():
    tall = Drawing("Map", 600, 700, [Text(300, 100, "Chandpur")])
    assert len(read(Paragraph("line\n" * 10), tall, contents=True).pages) == 2


def test_a_numbered_table_says_that_it_is_continued():
    pages = texts(read(Table("Vessels", [Column("Name")], [["Launch"]] * 60), contents=True))
    assert ["Table 1, continued" in page for page in pages] == [False, False, True]


def test_a_long_route_name_breaks_at_its_dashes():
    route = "Chattogram–Chowkighata–Chandpur–Shambhupura–Narayanganj–Dhaka"
    (page,) = texts(read(Drawing("", 200, 200, [Text(0, 100, route, width=150)])))
    assert all(town in page for town in route.split("–"))


def test_a_wide_drawing_turns_its_page_and_no_other():
    wide = Drawing("Tree", 1400, 300, [Text(700, 100, "Top")])
    reader = read(Paragraph("before"), wide, Paragraph("after"))
    assert [page.mediabox.width > page.mediabox.height for page in reader.pages] == [
        False,
        True,
        False,
    ]


def test_bangla_can_be_searched_in_paragraphs_tables_and_charts():
    with translation.override("bn"):
        reader = read(
            Paragraph("লঞ্চডুবি"),
            Table("ক্ষতিগ্রস্ত", [Column("জেলা"), Column("n", ",d")], [["বরিশাল", 123456]]),
            BarChart("c", ["সংঘর্ষ"], [Bars("n", [7])]),
        )
    text = texts(reader)[0].replace(" ", "")
    for word in ("লঞ্চডুবি", "ক্ষতিগ্রস্ত", "বরিশাল", "১,২৩,৪৫৬", "সংঘর্ষ"):
        assert word in text
    actual_text = "সংঘর্ষ".encode("utf-16-be").hex().upper().encode()
    assert b"/ActualText <FEFF" + actual_text in reader.pages[0].get_contents().get_data()


def test_markup_stays_text_and_a_character_without_a_glyph_is_marked():
    (page,) = texts(read(Paragraph("<b>A & B</b> (x) \\ 漢 ≤ λ²")))
    assert "<b>A & B</b> (x) \\ \ufffd ≤ λ²" in page


def test_the_same_document_gives_the_same_bytes_in_any_thread():
    documents = [Document("Report", [Paragraph(f"নৌপথ {n % 2}")]) for n in range(6)]
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(pdf.render, documents))) == 2


def test_a_map_names_its_leading_areas():
    areas = [Area(f"A{n}", [[(90, n), (91, n), (91, n + 1)]], n - 20) for n in (20, 21, 22, 23)]
    (page,) = texts(read(Map("Map", areas, named=2)))
    assert re.findall(r"A\d+ \(\d\)", page) == ["A23 (3)", "A22 (2)"]
