"""CSV and TSV, with whichever separator the file uses."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.importing.files import limits
from accidents.importing.files.sheets import Cell, Sheet

DELIMITERS = "\t;,|"
DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?(?:\r\n|\r|\n)', re.IGNORECASE)
LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
SAMPLE_ROWS = 200
MAX_SHARED_CELLS = 500_000

# A narrative can be longer than the module's own limit of 131,072 characters.
csv.field_size_limit(limits.MAX_BYTES)


def read_delimited(text: str) -> Sheet:
    if declared := DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda candidate: _regularity(text, candidate))
    if text.count("\n") > limits.MAX_ROWS:
        rows = sum(1 for cells in _records(text, delimiter) if any(cells))
        limits.check_rows(rows, limits.MAX_TITLE_ROWS)
    return Sheet("", list(_rows(text, delimiter)), delimiter=delimiter)


def _rows(text: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    # A register repeats its districts, types and tolls, so equal cells share one string.
    shared: dict[str, str] = {}
    for record in _records(text, delimiter):
        cells = list(map(str.strip, record))
        if len(cells) > limits.MAX_COLUMNS:
            limits.check_columns(max((n for n, cell in enumerate(cells, 1) if cell), default=0))
            del cells[limits.MAX_COLUMNS :]
        if len(shared) > MAX_SHARED_CELLS:
            shared.clear()
        yield tuple(map(shared.setdefault, cells, cells))


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = (line[0] for line in LINE.finditer(text))
    # Strict, or a quotation mark left open would swallow the rows below it without a word.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for record in reader:
            done = reader.line_num
            yield record
    except csv.Error:
        message = _(
            "Line %(line)d has a quotation mark that is not closed. "
            "Correct it, or save the file again from a spreadsheet."
        )
        raise ValidationError(message % {"line": done + 1}) from None


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """How many of the first rows this delimiter cuts into equally many cells, and into how many."""
    widths: Counter[int] = Counter()
    with suppress(ValidationError):
        for record in islice(_records(text, delimiter), SAMPLE_ROWS):
            widths[len(record)] += len(record) > 1
    return max(((rows, width) for width, rows in widths.items()), default=(0, 0))
