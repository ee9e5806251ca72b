"""The layout of an XLSX workbook's sheets (ECMA-376, part 1)."""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from accidents.importing.files import limits
from accidents.importing.files.layout import (
    Attributes,
    Layout,
    partial_date_pattern,
    visit_elements,
)

WORKBOOK, LINKS, STYLES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"
BUILT_IN_FORMATS = {"17": "mmm-yy"}
LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')
DIGITS = "0123456789"


def layouts(archive: ZipFile) -> dict[str, Layout]:
    members = {link["Id"]: link["Target"] for _name, link in _elements(archive, LINKS)}
    patterns = _date_patterns(archive)
    found = {}
    for name, sheet in _elements(archive, WORKBOOK):
        if name == "sheet":
            link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
            member = posixpath.normpath(posixpath.join("xl", members[link])).lstrip("/")
            scanner = _Scanner(patterns)
            with archive.open(member) as file:
                visit_elements(file, scanner.visit)
            found[sheet["name"]] = scanner.layout
    return found


class _Scanner:
    def __init__(self, patterns: dict[str, str]) -> None:
        self.patterns, self.layout = patterns, Layout()
        self.row = self.column = 0
        self.cell: Attributes = {}

    def visit(self, name: str, attributes: Attributes) -> None:
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c":
            self.cell = attributes
            if address := attributes.get("r"):
                letters = address.rstrip(DIGITS)
                self.row, self.column = int(address[len(letters) :]), _column_number(letters)
            else:
                self.column += 1
        elif name in ("v", "is"):
            self._note_value()
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0

    def _note_value(self) -> None:
        layout, place = self.layout, (self.row - 1, self.column - 1)
        if self.row > layout.height:
            layout.filled_rows += 1
            limits.check_rows(layout.filled_rows, limits.MAX_TITLE_ROWS)
        layout.reach(self.row, self.column)
        if self.cell.get("t") == "e":
            layout.errors[place] = "#ERROR"
        elif pattern := self.patterns.get(self.cell.get("s", "")):
            layout.partial_dates[place] = pattern


@lru_cache(maxsize=2000)
def _column_number(letters: str) -> int:
    return sum((int(letter, 36) - 9) * 26**place for place, letter in enumerate(letters[:-8:-1]))


def _date_patterns(archive: ZipFile) -> dict[str, str]:
    """By the number of each cell style that shows a date without its day."""
    formats, styles, in_cell_styles = dict(BUILT_IN_FORMATS), [], False
    for name, attributes in _elements(archive, STYLES) if STYLES in archive.namelist() else []:
        if name == "numFmt":
            formats.setdefault(attributes["numFmtId"], attributes["formatCode"])
        elif name in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = name == "cellXfs"
        elif name == "xf" and in_cell_styles:
            styles.append(LITERALS.sub("", formats.get(attributes.get("numFmtId", ""), "")).lower())
    return {
        str(number): partial_date_pattern(day="d" in code, month="m" in code, year="y" in code)
        for number, code in enumerate(styles)
    }


def _elements(archive: ZipFile, member: str) -> list[tuple[str, Attributes]]:
    elements: list[tuple[str, Attributes]] = []

    def keep(name: str, attributes: Attributes) -> None:
        if name != "Relationships":
            elements.append((name.rpartition(":")[2], attributes))

    with archive.open(member) as file:
        visit_elements(file, keep)
    return elements
