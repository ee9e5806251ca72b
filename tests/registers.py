"""Short ways to write a register as a file and to import it."""

import csv
import datetime
import io
import tempfile
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter

from accidents.importing import services
from accidents.importing.mapping import Mapping
from accidents.importing.writing.loading import Options
from accidents.models import Accident


def run_import(content, source="old", mapping=None, by=None, **options):
    """The outcome, with the import itself as `batch`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "register.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        batch, _register, outcome = services.import_file(
            path, source=source, mapping=Mapping(**mapping or {}), options=Options(**options), by=by
        )
    outcome.batch = batch
    return outcome


def imported(source="old"):
    return Accident.objects.counted().filter(source__slug=source).order_by("pk")


def tally(outcome):
    return outcome.created, outcome.updated, outcome.unchanged, outcome.rejected_rows


def as_csv(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_xlsx(*sheets, merges=(), date_format="dd/mm/yyyy"):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": date_format}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for cells in merges:
                sheet.merge_range(cells, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def as_ods(rows):
    def cell(value):
        if isinstance(value, datetime.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    lines = "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in rows)
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {names}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="One">{lines}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()
