"""An export as the bytes of a file, a piece at a time."""

import datetime
import json
import math
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accidents.exporting import columns, schema, tabular
from accidents.exporting.records import Export, Record
from noupath.snapshot import snapshot

RECORDS_AT_A_TIME = 20
CHUNK_BYTES = 256 * 1024
MOST_SHEET_ROWS = 1_000_000
DICTIONARY_HEADINGS = ["name", "meaning", "kind", "keys", "personal"]

_dumps = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def as_csv(export: Export) -> Iterator[bytes]:
    return tabular.csv_chunks(chain([columns.headings(export)], columns.rows(export)))


def dictionary_as_csv(export: Export) -> Iterator[bytes]:
    rows = [definition.as_row() for definition in columns.of_columns(export)]
    return tabular.csv_chunks([DICTIONARY_HEADINGS, *rows])


def as_json(export: Export) -> Iterator[bytes]:
    head = export.about() | {"dictionary": _dictionary(columns.of_records(export))}
    return _json_chunks(head, "accidents", export.records(export.parts))


def as_geojson(export: Export) -> Iterator[bytes]:
    """An accident without a position is a feature without a geometry, so that none goes missing."""
    headings = columns.headings(export)

    def feature(row: list[Any]) -> Record:
        values = {name: None if v == "" else v for name, v in zip(headings, row, strict=True)}
        point = {"type": "Point", "coordinates": [values["longitude"], values["latitude"]]}
        geometry = None if values["latitude"] is None else point
        return {"type": "Feature", "geometry": geometry, "properties": values}

    head = {"type": "FeatureCollection", **export.about()}
    head["dictionary"] = _dictionary(columns.of_columns(export))
    return _json_chunks(head, "features", map(feature, columns.rows(export)))


def as_xlsx(export: Export) -> Iterator[bytes]:
    """A workbook is packed only when it is whole, so its rows wait on disk."""
    with tempfile.TemporaryFile() as file:
        with tabular.workbook(file) as book:
            bold = book.add_format({"bold": True, "bg_color": "#E4EAEC"})
            _add_accidents(book, export, bold)
            definitions = [definition.as_row() for definition in columns.of_columns(export)]
            add_notes(book, _("Dictionary"), [DICTIONARY_HEADINGS, *definitions], bold)
            add_notes(book, _("Sources"), _about(export), bold)
        file.seek(0)
        yield from iter(partial(file.read, CHUNK_BYTES), b"")


def add_notes(book: Any, name: str, rows: list[list[Any]], bold: Any) -> None:
    """A sheet whose first cell tells the importer that it holds no accidents."""
    sheet = book.add_worksheet(name)
    sheet.set_column(0, 1, 42)
    sheet.set_column(2, 4, 22)
    sheet.write_row(0, 0, [schema.FORMAT, schema.FORMAT_VERSION])
    sheet.write_row(2, 0, rows[0], bold)
    for number, row in enumerate(rows[1:], start=3):
        for column, value in enumerate(row):
            tabular.write_cell(sheet, number, column, value)


def _add_accidents(book: Any, export: Export, bold: Any) -> None:
    headings, rows = columns.headings(export), columns.rows(export)
    further = _add_further_columns(export, headings)
    dated, day = headings.index("date"), book.add_format({"num_format": "yyyy-mm-dd"})
    for start in range(0, len(export.keys) or 1, MOST_SHEET_ROWS):
        sheet = book.add_worksheet(_("Accidents") + (f" {start + 1}" if start else ""))
        for column, heading in enumerate(headings):
            sheet.set_column(column, column, max(12, len(heading) + 3))
        sheet.freeze_panes(1, 1)
        sheet.write_row(0, 0, headings, bold)
        number = 0
        for number, row in enumerate(islice(rows, MOST_SHEET_ROWS), start=1):
            # Excel's calendar has no part-known dates, and is right only from March 1900.
            if row[dated].count("-") == 2 and row[dated] > "1901":
                sheet.write_datetime(number, dated, datetime.date.fromisoformat(row[dated]), day)
                row[dated] = None
            row += [None] * (len(headings) - len(row))
            for first, others in further.items():
                for column, piece in zip(
                    [first, *others], tabular.pieces(row[first]), strict=False
                ):
                    row[column] = piece
            for column, value in enumerate(row):
                if value is not None and value != "":
                    tabular.write_cell(sheet, number, column, value)
        sheet.autofilter(0, 0, number, len(headings) - 1)


def _add_further_columns(export: Export, headings: list[str]) -> dict[int, range]:
    """A text that is too long for a cell goes on in columns at the end. Returns where they are."""
    further = {}
    for name, length in export.longest_texts().items():
        if length >= tabular.LONGEST_CELL:
            count = math.ceil(length / tabular.PIECE_LENGTH)
            further[headings.index(name)] = range(len(headings), len(headings) + count - 1)
            headings += [f"{name}{schema.CONTINUED}{number}" for number in range(2, count + 1)]
    return further


def _about(export: Export) -> list[list[Any]]:
    rows: list[list[Any]] = [[_("Source"), _("Credit"), _("Records"), _("Status")]]
    for source, count in export.sources.items():
        checked = _("verified") if source.is_verified else _("unverified")
        rows.append(
            [str(source), source.credit, count, _("synthetic") if source.is_synthetic else checked]
        )
    details = _("With personal details.") if export.personal else _("Without personal details.")
    read = _("Read at %(time)s.") % {"time": f"{export.made_at:%Y-%m-%d %H:%M}"}
    return [*rows, [], [read], [details], [_("A blank cell means not recorded, never zero.")]]


def _dictionary(definitions: list[columns.Definition]) -> list[Record]:
    return [definition._asdict() for definition in definitions]


def _json_chunks(head: Record, name: str, items: Iterable[Record]) -> Iterator[bytes]:
    yield f'{_dumps(head).removesuffix("}")},\n"{name}": ['.encode()
    lines, comma = map(_dumps, items), ""
    while some := list(islice(lines, RECORDS_AT_A_TIME)):
        yield (comma + "\n" + ",\n".join(some)).encode()
        comma = ","
    yield b"\n]}\n"


class Format(NamedTuple):
    chunks: Callable[[Export], Iterator[bytes]]
    content_type: str

    def write(self, export: Export) -> Iterator[bytes]:
        """The register as it stood when the first byte was asked for."""
        with snapshot():
            export.forget_counts()
            yield from self.chunks(export)


FORMATS = {
    "csv": Format(as_csv, "text/csv; charset=utf-8"),
    "xlsx": Format(as_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "json": Format(as_json, "application/json"),
    "geojson": Format(as_geojson, "application/geo+json"),
}
