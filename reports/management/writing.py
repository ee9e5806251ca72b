"""What the commands that write a PDF and a workbook share."""

import os
from argparse import ArgumentParser
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils import translation

from analysis.blocks import Document
from noupath.files import output_file
from reports import pdf


def add_output_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="F.pdf")
    parser.add_argument("--workbook", type=Path, metavar="F.xlsx", help="every table as well")
    parser.add_argument("--language", choices=list(dict(settings.LANGUAGES)), default="en")


def write_files(options: dict[str, Any], write: Callable[[], Document]) -> list[Path]:
    outputs = [(options["out"], pdf.render)]
    if options["workbook"]:
        from reports import workbook  # loads XlsxWriter

        outputs.append((options["workbook"], workbook.render))
    paths = [path for path, _render in outputs]
    _check_paths(paths)
    with translation.override(options["language"]), ExitStack() as stack:
        # Opened first, so that a bad path fails before the work and leaves neither file.
        files = [(stack.enter_context(output_file(path)), render) for path, render in outputs]
        document = write()
        for file, render in files:
            file.write(render(document))
    return paths


def _check_paths(paths: list[Path]) -> None:
    if len({path.resolve() for path in paths}) < len(paths):
        raise CommandError("--out and --workbook must name different files.")
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where it may not look
            raise CommandError(f"Cannot write {path}: it is a folder.")
