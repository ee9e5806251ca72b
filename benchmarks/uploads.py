"""The memory that an upload takes in the web process, with files that are made to take a lot.

Each file goes through the import's pages in a new process, as far as that process takes it: to
the end, or until a job takes over. No worker runs, since a job has limits of its own.
"""

import io
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import django
import xlsxwriter

from benchmarks.measuring import print_table, run_measured, verdict
from benchmarks.scratch import installation, parser, signed_in_client

MOST_MEGABYTES = 250
HEAD, ROW = ["Date", "Vessel", "Deaths"], ["13/4/2019", "MV Shapla", "2"]
SHEET = "xl/worksheets/sheet1.xml"


def main() -> None:
    arguments = parser(__doc__, accidents=1000)
    arguments.add_argument("--megabytes", type=int, default=95, help="of the largest upload")
    arguments.add_argument("--upload", type=Path, help="send this one file, in this process")
    options = arguments.parse_args()
    if options.upload:
        print(upload(options.upload))
        return
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        for name, write in files(options.megabytes).items():
            write(path)
            with installation(options.database or "sqlite", options.accidents):
                usage = run_measured(
                    [sys.executable, "-m", "benchmarks.uploads", "--upload", str(path)]
                )
            sizes = (path.stat().st_size / 1000, usage.output.strip(), usage.cpu_seconds)
            rows.append((name, *sizes, usage.peak_mb, verdict(usage.peak_mb, MOST_MEGABYTES)))
    headings = ["File", "KB", "Ends as", "CPU seconds", "Peak MB", f"{MOST_MEGABYTES} MB"]
    print_table("An upload in the web process, start-up included", headings, rows)


def files(megabytes: int) -> dict[str, Callable[[Path], object]]:
    line = ",".join(ROW) + "\n"
    wide = "<row>" + '<c r="ALL1"><v>1</v></c>' + "</row>"
    return {
        "One accident": lambda path: path.write_bytes(workbook()),
        "A stray cell in S999001": lambda path: path.write_bytes(with_stray_cell("S", 999_001)),
        "A stray cell in ALL40": lambda path: path.write_bytes(with_stray_cell("ALL", 40)),
        "Merged to the sheet's end": lambda path: path.write_bytes(
            changed(
                "</sheetData>",
                '</sheetData><mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>',
            )
        ),
        "60,000 rows that each reach column 1,000": lambda path: path.write_bytes(
            changed("</sheetData>", wide * 60_000 + "</sheetData>")
        ),
        "Just under 2 MB of empty elements": lambda path: path.write_bytes(
            changed("</sheetData>", "</sheetData>" + "<a/>" * 500_000)
        ),
        "40 MB of empty elements": lambda path: write_padded(path, b"<a/>" * 250_000, 40),
        "ODS of 18 million repeated cells": lambda path: path.write_bytes(repeated(900_000, 20)),
        "ODS of 48,000 repeated cells, all wrong": lambda path: path.write_bytes(
            repeated(16_000, 3)
        ),
        "CSV of 1,000 headings and short rows": lambda path: path.write_text(
            "Date" + ",x" * 999 + "\n" + "1\n" * 45_000
        ),
        "CSV of 48 wrong rows, 1,000 columns wide": lambda path: path.write_text(
            "Date" + ",x" * 999 + "\n" + ("1" + ",1" * 999 + "\n") * 48
        ),
        "CSV of 1,000 accidents": lambda path: path.write_text(
            "\n".join([",".join(HEAD), *(f"13/4/2019,MV {n},1" for n in range(1000))])
        ),
        "The largest CSV": lambda path: write_lines(path, line * (10**6 // len(line)), megabytes),
    }


def workbook() -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD)
        sheet.write_row(1, 0, ROW)
    return file.getvalue()


def with_stray_cell(column: str, row: int) -> bytes:
    cell = f'<c r="{column}{row}" t="inlineStr"><is><t>.</t></is></c>'
    return changed("</sheetData>", f'<row r="{row}">{cell}</row></sheetData>')


def changed(old: str, new: str) -> bytes:
    with (
        zipfile.ZipFile(io.BytesIO(workbook())) as plain,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name in plain.namelist():
            archive.writestr(name, plain.read(name).replace(old.encode(), new.encode()))
    return file.getvalue()


def write_padded(path: Path, megabyte: bytes, count: int) -> None:
    """A piece at a time, since a child process starts with its parent's peak."""
    with (
        zipfile.ZipFile(io.BytesIO(workbook())) as plain,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name in plain.namelist():
            start, tag, end = plain.read(name).partition(b"</sheetData>")
            with archive.open(name, "w") as member:
                member.writelines([start, tag, *[megabyte] * (count * (name == SHEET)), end])


def write_lines(path: Path, megabyte: str, count: int) -> None:
    with path.open("w") as file:
        file.writelines([",".join(HEAD) + "\n", *[megabyte] * count])


def repeated(rows: int, columns: int) -> bytes:
    def cell(text: str, times: int = 1) -> str:
        return f'<table-cell number-columns-repeated="{times}"><p>{text}</p></table-cell>'

    head = f"<table-row>{''.join(map(cell, HEAD))}</table-row>"
    body = f'<table-row number-rows-repeated="{rows}">{cell("x", columns)}</table-row>'
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f'<table name="One">{head}{body}</table>')
    return file.getvalue()


def upload(path: Path) -> str:
    """Press Continue on each page. Returns how far the web process went."""
    django.setup()
    from django.test.utils import setup_test_environment

    from accidents.importing.models import Import
    from noupath.jobs.models import Job

    setup_test_environment()  # so that a response has its form
    client = signed_in_client()
    page = post_from_disk(client, path)
    for _step in range(3):
        if Job.objects.exists() or not (form := page.context.get("form")):
            break
        drawn = {field.html_name: field.value() for field in form if field.value()}
        page = client.post(page.request["PATH_INFO"], drawn, follow=True)
    if Job.objects.exists():
        return "a job"
    return "imported" if Import.objects.get().status == Import.Status.DONE else "refused"


def post_from_disk(client: Any, path: Path) -> Any:
    """As a server does. The test client alone would hold the whole body in memory."""
    with tempfile.TemporaryFile() as body, path.open("rb") as file:
        part = '--edge\r\nContent-Disposition: form-data; name="{}"{}\r\n\r\n'
        body.write((part.format("new_source", "") + "Benchmark\r\n").encode())
        body.write(part.format("file", '; filename="upload"').encode())
        body.writelines(iter(lambda: file.read(2**20), b""))
        body.write(b"\r\n--edge--\r\n")
        request = {"wsgi.input": body, "CONTENT_LENGTH": str(body.tell())}
        body.seek(0)
        sent = client.request(
            REQUEST_METHOD="POST",
            PATH_INFO="/accidents/import/",
            CONTENT_TYPE="multipart/form-data; boundary=edge",
            **request,
        )
    return client.get(sent["Location"])


if __name__ == "__main__":
    main()
