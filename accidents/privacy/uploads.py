"""The files that imports still hold. A name cannot be cut out of one, so the file has to go."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db.models.fields.files import FieldFile

from accidents.importing import files
from accidents.importing.models import Import
from accidents.privacy.details import Details


def uploads_holding(details: Details) -> Iterator[Import]:
    for batch in Import.objects.exclude(upload="", marked_copy=""):
        if any(file_holds(file, details) for file in (batch.upload, batch.marked_copy) if file):
            yield batch


def file_holds(file: FieldFile, details: Details) -> bool:
    try:
        with file.open("rb"):
            data = file.read()
    except FileNotFoundError:
        return False
    try:
        if not files.is_workbook(data):
            return details.are_in(files.decode(data)[0].splitlines())
        sheets = files.read_workbook(data)
        return any(details.are_in(list(map(str, row))) for sheet in sheets for row in sheet.rows)
    except ValidationError:  # then no import can read it either
        return details.are_in(data.decode(errors="replace"))
