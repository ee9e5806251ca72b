"""An XLSX workbook's sheets (ECMA-376, part 1)."""

import datetime
import posixpath
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from accidents.importing.files import building
from accidents.importing.files.building import PLAIN, Builder, Look
from accidents.importing.files.sheets import Cell, FormulaError, Merge, Uncalculated
from accidents.importing.files.xml_parts import attributes, elements, local
from accidents.parsing.bijoy import is_bijoy_font

WORKBOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
#: What the date and time formats that a file names only by number show (section 18.8.30).
BUILT_IN_PARTS = (
    dict.fromkeys(["14", "15", "22"], "ymd")
    | {"16": "md", "17": "ym"}
    | dict.fromkeys(["18", "19", "20", "21", "45", "46", "47"], "h")
)
ESCAPE = re.compile("_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
DIGITS = "0123456789"
TRUE = ("1", "true")
#: Pieces of text, each with whether its own font is Bijoy, or None if it has the cell's font.
Runs = tuple[tuple[str, bool | None], ...]


def read(archive: ZipFile, builder: Builder) -> None:
    links = [e.attrib for e in elements(archive, LINKS) if local(e.tag) == "Relationship"]
    members = {link["Id"]: _member(link["Target"]) for link in links}
    of_type = {link["Type"].rpartition("/")[2]: members[link["Id"]] for link in links}
    book = [(local(element.tag), attributes(element)) for element in elements(archive, WORKBOOK)]
    settings = {
        name: value for tag, given in book if tag.endswith("Pr") for name, value in given.items()
    }
    reader = _Reader(builder, settings)
    if (styles := of_type.get("styles", "")) in archive.namelist():
        reader.looks = _looks(elements(archive, styles))
    if (strings := of_type.get("sharedStrings", "")) in archive.namelist():
        reader.strings = list(_shared_strings(elements(archive, strings)))
    unread = set(members.values())
    for tag, sheet in book:
        if tag == "sheet":
            unread.remove(members[sheet["id"]])  # or one part could be unpacked many times
            builder.add_sheet(sheet["name"], is_hidden=sheet.get("state", "visible") != "visible")
            reader.read_sheet(elements(archive, members[sheet["id"]]))


class _Reader:
    def __init__(self, builder: Builder, settings: dict[str, str]) -> None:
        self.builder = builder
        is_of_1904 = settings.get("date1904") in TRUE
        self.day_zero = building.DAY_ZERO_OF_1904 if is_of_1904 else building.DAY_ZERO
        # A program that cannot calculate stores 0, and asks the spreadsheet to calculate.
        self.awaits_calculation = settings.get("fullCalcOnLoad") in TRUE
        self.looks: dict[str, Look] = {}
        self.strings: list[str | Runs] = []
        self.text = cache(_text)

    def read_sheet(self, parts: Iterator[Element]) -> None:
        index, merges = -1, []
        for element in parts:
            tag = local(element.tag)
            if tag == "row":
                index = int(element.get("r", index + 2)) - 1
                self._read_row(index, element)
                element.clear()
            elif tag == "mergeCell":
                first, _colon, last = element.attrib["ref"].partition(":")
                merges.append(Merge(*_place(first), *_place(last or first)))
            elif tag == "col" and _is_hidden(element, "width"):
                self.builder.hide_columns(
                    int(element.attrib["min"]) - 1, int(element.attrib["max"])
                )
        self.builder.add_merges(merges)

    def _read_row(self, index: int, row: Element) -> None:
        cells: dict[int, Cell] = {}
        column, struck = -1, 0
        for element in row:
            address = element.get("r")
            column = _column(address.rstrip(DIGITS)) if address else column + 1
            if len(element):
                look = self.looks.get(element.get("s", "0"), PLAIN)
                if (cell := self._cell(element, look)) != "":
                    cells[column] = cell
                    struck += look.is_struck
        self.builder.add_row(index, cells, is_struck=2 * struck > len(cells))
        if cells and _is_hidden(row, "ht"):
            self.builder.sheets[-1].hidden_rows.add(index)

    def _cell(self, element: Element, look: Look) -> Cell:
        kind, value, formula = element.get("t", "n"), "", None
        for child in element:
            tag = local(child.tag)
            if tag == "v":
                value = child.text or ""
            elif tag == "is":
                return self.text(_runs(child), look.is_bijoy)
            elif tag == "f":
                formula = child.text or ""
        if formula is not None and (
            value in ("", "0") if self.awaits_calculation else not value and kind != "str"
        ):
            return Uncalculated(f"={formula}")
        if not value:
            return ""
        if kind == "n":
            return building.number_cell(float(value), look, self.day_zero)
        if kind == "s":
            return self.text(self.strings[int(value)], look.is_bijoy)
        if kind == "d" and "-" in value:
            moment = datetime.datetime.fromisoformat(value).replace(tzinfo=None)
            return building.date_cell(moment, look)
        if kind == "b":
            return str(value in TRUE)
        return FormulaError(value) if kind == "e" else self.text(value, look.is_bijoy)


def _text(runs: str | Runs, is_bijoy: bool) -> str:
    return building.text_cell(
        (ESCAPE.sub(lambda code: chr(int(code[1], 16)), text), is_bijoy if own is None else own)
        for text, own in (((runs, None),) if isinstance(runs, str) else runs)
    )


def _shared_strings(parts: Iterator[Element]) -> Iterator[str | Runs]:
    for element in parts:
        if local(element.tag) == "si":
            yield _runs(element)
            element.clear()


def _runs(item: Element) -> str | Runs:
    if len(item) == 1 and local(item[0].tag) == "t":
        return item[0].text or ""
    runs = []
    for child in item:
        if local(child.tag) in ("t", "r"):
            parts = {local(part.tag): part for part in child.iter()}
            font = is_bijoy_font(parts["rFont"].get("val", "")) if "rFont" in parts else None
            runs.append(((parts["t"].text or "") if "t" in parts else "", font))
    return tuple(runs)


def _looks(styles: Iterator[Element]) -> dict[str, Look]:
    """By the number of each cell style."""
    lists = {local(element.tag): element for element in styles}
    parts = BUILT_IN_PARTS | {
        format_.attrib["numFmtId"]: building.parts_shown_by(format_.attrib["formatCode"])
        for format_ in lists.get("numFmts", ())
    }
    fonts = {}
    for number, font in enumerate(lists.get("fonts", ())):
        said = {local(part.tag): part.get("val", "1") for part in font}
        fonts[str(number)] = Look(
            "", is_bijoy_font(said.get("name", "")), said.get("strike") in TRUE
        )
    return {
        str(number): fonts.get(style.get("fontId", "0"), PLAIN)._replace(
            parts=parts.get(style.get("numFmtId", ""), "")
        )
        for number, style in enumerate(lists.get("cellXfs", ()))
    }


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in TRUE or element.get(size) == "0"


def _member(target: str) -> str:
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _place(address: str) -> tuple[int, int]:
    letters = address.rstrip(DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=2000)
def _column(letters: str) -> int:
    if not (letters.isalpha() and len(letters) <= 3):
        raise ValueError("not a column's letters")
    return sum((int(letter, 36) - 9) * 26**n for n, letter in enumerate(reversed(letters))) - 1
