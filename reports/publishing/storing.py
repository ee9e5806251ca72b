"""A report's three files in Django's storage: the PDF, the workbook and the figures as JSON."""

import datetime
import hashlib
import json
import secrets
from dataclasses import asdict, dataclass

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.utils.translation import gettext as _

from noupath.failures import is_disk_full, outage
from reports.publishing.models import StoredReport
from reports.yearly import YearlyReport
from reports.yearly.recommendations import Pending
from reports.yearly.tallies import Tally

FORMAT_VERSION = 1
EXTENSIONS = ("pdf", "xlsx", "json")


class DamagedFileError(ValueError):
    def __init__(self, path: str) -> None:
        sentence = _(
            "The stored file %(path)s is missing or does not match its checksum. Ask the "
            "administrator to restore it from a backup."
        )
        super().__init__(sentence % {"path": path})


@dataclass(frozen=True)
class Figures:
    """What a report said, in its own language."""

    details: list[tuple[str, str]]
    findings: list[str]
    tallies: list[Tally]
    recommendations: list[Pending]


def store(stored: StoredReport, report: YearlyReport) -> None:
    """Call it in the report's language."""
    stored.mark = report.document.mark
    store_files(stored, files_of(stored, report))


def files_of(stored: StoredReport, report: YearlyReport) -> dict[str, bytes]:
    """By extension. The same report always gives the same bytes."""
    from reports import pdf, workbook  # ReportLab, which no other page should pay for

    document = report.document
    figures = Figures(
        list(document.details), report.findings, report.tallies, report.recommendations
    )
    about = {"version": FORMAT_VERSION, "selection": stored.query, "language": stored.language}
    content = about | {"mark": document.mark} | asdict(figures)
    return {
        "pdf": pdf.render(document),
        "xlsx": workbook.render(document, created=stored.made_at),
        "json": json.dumps(content, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode(),
    }


def checksums_of(files: dict[str, bytes]) -> dict[str, str]:
    return {extension: _checksum(data) for extension, data in files.items()}


def store_files(stored: StoredReport, files: dict[str, bytes]) -> None:
    """Write the files and then the row, or neither."""
    stored.storage_name = f"reports/{stored._meta.model_name}s/{secrets.token_hex(16)}"
    stored.checksums = checksums_of(files)
    try:
        for extension, data in files.items():
            default_storage.save(_path(stored, extension), ContentFile(data))
        with transaction.atomic():
            stored.save()
    except BaseException as error:
        # The row may have been committed just before the connection was lost.
        if is_disk_full(error) or not outage(error):
            delete_files(stored)
        raise


def read_file(stored: StoredReport, extension: str) -> bytes:
    """The file exactly as it was stored, or `DamagedFileError`."""
    path = _path(stored, extension)
    try:
        with default_storage.open(path) as file:
            data: bytes = file.read()
    except FileNotFoundError as error:
        raise DamagedFileError(path) from error
    if _checksum(data) != stored.checksums[extension]:
        raise DamagedFileError(path)
    return data


def read_figures(stored: StoredReport) -> Figures:
    content = json.loads(read_file(stored, "json"))
    for entry in content["recommendations"]:
        entry["due_on"] = entry["due_on"] and datetime.date.fromisoformat(entry["due_on"])
    return Figures(
        [(label, value) for label, value in content["details"]],
        content["findings"],
        [Tally(**tally) for tally in content["tallies"]],
        [Pending(**entry) for entry in content["recommendations"]],
    )


def delete_files(stored: StoredReport) -> None:
    for extension in EXTENSIONS:
        default_storage.delete(_path(stored, extension))


def _path(stored: StoredReport, extension: str) -> str:
    return f"{stored.storage_name}.{extension}"


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
