"""The layout of an OpenDocument spreadsheet's sheets (ODF 1.3, part 3)."""

from collections import defaultdict
from zipfile import ZipFile

from accidents.importing.files import limits
from accidents.importing.files.layout import (
    Attributes,
    Layout,
    partial_date_pattern,
    visit_elements,
)
from accidents.importing.files.sheets import Merge

CONTENT, STYLES = "content.xml", "styles.xml"
CELLS = ("table:table-cell", "table:covered-table-cell")


def layouts(archive: ZipFile) -> dict[str, Layout]:
    scanner = _Scanner()
    for member in (STYLES, CONTENT):
        if member in archive.namelist():
            with archive.open(member) as file:
                visit_elements(file, scanner.visit)
    return scanner.layouts


class _Scanner:
    """Rows and cells say how often they repeat, so a few bytes can stand for a great many."""

    def __init__(self) -> None:
        self.layouts: dict[str, Layout] = {}
        self.layout = Layout()
        self.rows, self.column = range(0), 0
        self.format_of_style: dict[str, str] = {}
        self.parts_of_format: defaultdict[str, set[str]] = defaultdict(set)
        self.format = ""
        self.column_styles: list[str] = []

    def visit(self, name: str, attributes: Attributes) -> None:
        if name in CELLS:
            self._cell(attributes)
        elif name == "table:table-row":
            start, self.column = self.rows.stop, 0
            self.rows = range(start, start + int(attributes.get("table:number-rows-repeated", 1)))
        elif name == "table:table-column":
            repeats = min(_column_repeats(attributes), limits.MAX_COLUMNS - len(self.column_styles))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
        elif name == "table:table":
            self.layout = self.layouts[attributes.get("table:name", "")] = Layout()
            self.rows, self.column_styles = range(0), []
        elif name == "style:style":
            format_ = attributes.get("style:data-style-name", "")
            self.format_of_style[attributes["style:name"]] = format_
        elif name.startswith("number:"):
            self.format = attributes.get("style:name", self.format)
            self.parts_of_format[self.format].add(name.removeprefix("number:"))

    def _cell(self, attributes: Attributes) -> None:
        layout, rows = self.layout, self.rows
        columns = range(self.column, self.column + _column_repeats(attributes))
        self.column = columns.stop
        if not (kind := attributes.get("office:value-type")):
            return
        if rows.stop > layout.height:
            layout.filled_rows += len(rows)
            limits.check_rows(layout.filled_rows, limits.MAX_TITLE_ROWS)
        layout.reach(rows.stop, columns.stop)
        limits.check_cells(layout.height * layout.width)
        down = int(attributes.get("table:number-rows-spanned", 1)) - 1
        across = int(attributes.get("table:number-columns-spanned", 1)) - 1
        if down or across:
            layout.merges.append(Merge(rows[0], columns[0], rows[0] + down, columns[0] + across))
        if kind == "date" and (pattern := self._date_pattern(attributes, columns[0])):
            layout.partial_dates |= {(row, column): pattern for row in rows for column in columns}

    def _date_pattern(self, attributes: Attributes, column: int) -> str:
        of_column = self.column_styles[column] if column < len(self.column_styles) else ""
        style = attributes.get("table:style-name", of_column)
        parts = self.parts_of_format[self.format_of_style.get(style, "")]
        return partial_date_pattern(
            day="day" in parts, month="month" in parts, year="year" in parts
        )


def _column_repeats(attributes: Attributes) -> int:
    return int(attributes.get("table:number-columns-repeated", 1))
