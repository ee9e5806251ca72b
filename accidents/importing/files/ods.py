"""An OpenDocument spreadsheet's sheets (ODF 1.3, part 3)."""

import datetime
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from accidents.importing.files import building, limits
from accidents.importing.files.building import Builder, Look
from accidents.importing.files.sheets import Cell, FormulaError, Merge, Uncalculated
from accidents.importing.files.xml_parts import attributes, elements, local
from accidents.parsing.bijoy import is_bijoy_font

CONTENT, STYLES, MANIFEST = "content.xml", "styles.xml", "META-INF/manifest.xml"
VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
DATE_PARTS = {"year": "y", "month": "m", "day": "d"}
DURATION = re.compile(r"PT([0-9]{1,9})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")
ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:[0-9]+")
SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
MOST_SPACES = 100


def has_password(archive: ZipFile) -> bool:
    return MANIFEST in archive.namelist() and any(
        local(element.tag) == "encryption-data" for element in elements(archive, MANIFEST)
    )


def read(archive: ZipFile, builder: Builder) -> None:
    reader = _Reader(builder)
    for member in (STYLES, CONTENT):
        if member in archive.namelist():
            for element in elements(archive, member):
                reader.visit(element)


class _Reader:
    """Rows and cells say how often they repeat, so a few bytes can stand for a great many."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.styles: dict[str, dict[str, str]] = {}
        self.parts_of_format: dict[str, str] = {}
        self.looks: dict[str, Look] = {}
        self.is_in_sheet = False
        self.row = 0
        self.column_styles: list[str] = []
        self.merges: list[Merge] = []

    def visit(self, element: Element) -> None:
        tag = local(element.tag)
        if tag in ("table", "table-row", "table-column"):
            if not self.is_in_sheet:
                # Its name is known only when it ends.
                self.builder.add_sheet("", is_hidden=False)
                self.is_in_sheet, self.row, self.column_styles, self.merges = True, 0, [], []
            read = {"table": self._end_sheet, "table-row": self._row}.get(tag, self._column)
            read(element)
            element.clear()
        elif tag in ("style", "default-style"):
            said = {name: v for part in element.iter() for name, v in attributes(part).items()}
            self.styles[said.get("name") or f"default {said.get('family')}"] = said
        elif tag == "date-style":
            parts = "".join(DATE_PARTS.get(local(part.tag), "") for part in element)
            self.parts_of_format[attributes(element)["name"]] = parts

    def _end_sheet(self, table: Element) -> None:
        given, sheet = attributes(table), self.builder.sheets[-1]
        sheet.name = given.get("name", "")
        sheet.is_hidden = self._style(given.get("style-name", "")).get("display") == "false"
        self.builder.add_merges(self.merges)
        self.is_in_sheet = False

    def _column(self, column: Element) -> None:
        given, first = attributes(column), len(self.column_styles)
        repeats = min(int(given.get("number-columns-repeated", 1)), limits.MAX_COLUMNS - first)
        self.column_styles += [given.get("default-cell-style-name", "")] * repeats
        if given.get("visibility", "visible") != "visible":
            self.builder.hide_columns(first, first + repeats)

    def _row(self, row: Element) -> None:
        of_row, column, struck = attributes(row), 0, 0
        cells: dict[int, Cell] = {}
        for element in row:
            given = attributes(element)
            columns = range(column, column + max(1, int(given.get("number-columns-repeated", 1))))
            column = columns.stop
            down = int(given.get("number-rows-spanned", 1)) - 1
            across = int(given.get("number-columns-spanned", 1)) - 1
            if down or across:
                self.merges.append(
                    Merge(self.row, columns[0], self.row + down, columns[0] + across)
                )
            # A merge covers what its other cells still hold.
            if local(element.tag) != "table-cell":
                continue
            of_column = "".join(self.column_styles[columns[0] : columns[0] + 1])
            style = given.get("style-name") or of_row.get("default-cell-style-name") or of_column
            look = self._look(style or "Default")
            if (cell := self._cell(element, given, look)) != "":
                limits.check_columns(columns.stop)
                cells |= dict.fromkeys(columns, cell)
                struck += look.is_struck * len(columns)
        rows = range(self.row, self.row + int(of_row.get("number-rows-repeated", 1)))
        self.row = rows.stop
        for index in rows if cells else ():
            self.builder.add_row(index, cells, is_struck=2 * struck > len(cells))
            if of_row.get("visibility", "visible") != "visible":
                self.builder.sheets[-1].hidden_rows.add(index)

    def _cell(self, element: Element, given: dict[str, str], look: Look) -> Cell:
        kind = element.get(VALUE_TYPE)
        text = building.text_cell(self._paragraphs(element, look.is_bijoy))
        if given.get("value-type") == "error" or ("formula" in given and ERROR.fullmatch(text)):
            return FormulaError(text or "#ERROR")
        # A spreadsheet that has calculated a formula also writes the text that it shows.
        is_shown = any(local(child.tag) == "p" for child in element)
        if "formula" in given and not is_shown and (not kind or given.get("value") == "0"):
            return Uncalculated("=" + given["formula"].partition("=")[2])
        if kind in ("float", "percentage", "currency"):
            return building.number_cell(float(given["value"]), look, building.DAY_ZERO)
        if kind == "date":
            moment = datetime.datetime.fromisoformat(given["date-value"]).replace(tzinfo=None)
            return building.date_cell(moment, look)
        if kind == "time" and (time := DURATION.fullmatch(given["time-value"])):
            days = (int(time[1]) * 3600 + int(time[2]) * 60 + float(time[3])) / 86_400
            return building.number_cell(days, Look("h"), building.DAY_ZERO)
        if kind == "boolean":
            return str(given["boolean-value"] == "true")
        return text or building.text_cell([(given.get("string-value", ""), look.is_bijoy)])

    def _paragraphs(self, cell: Element, is_bijoy: bool) -> Iterator[tuple[str, bool]]:
        for child in cell:
            if local(child.tag) == "p":  # and not a comment on the cell
                yield from self._runs(child, is_bijoy)
                yield "\n", is_bijoy

    def _runs(self, element: Element, is_bijoy: bool) -> Iterator[tuple[str, bool]]:
        given = attributes(element)
        if font := _font(self.styles.get(given.get("style-name", ""), {})):
            is_bijoy = is_bijoy_font(font)
        if space := SPACES.get(local(element.tag)):
            yield space * min(int(given.get("c", 1)), MOST_SPACES), is_bijoy
        yield element.text or "", is_bijoy
        for child in element:
            yield from self._runs(child, is_bijoy)
            yield child.tail or "", is_bijoy

    def _look(self, name: str) -> Look:
        if name not in self.looks:
            style = self.styles.get("default table-cell", {}) | self._style(name)
            self.looks[name] = Look(
                self.parts_of_format.get(style.get("data-style-name", ""), ""),
                is_bijoy_font(_font(style)),
                style.get("text-line-through-style", "none") != "none",
            )
        return self.looks[name]

    def _style(self, name: str) -> dict[str, str]:
        own = self.styles.get(name, {})
        parent = own.get("parent-style-name", name)
        return own if parent == name else self._style(parent) | own


def _font(style: dict[str, str]) -> str:
    # LibreOffice tells two declarations of one font apart by a digit at the end.
    return (style.get("font-name") or style.get("font-family", "")).rstrip("0123456789")
