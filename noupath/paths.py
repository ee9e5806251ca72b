"""Where the program's own files and the user's data are."""

import os
from pathlib import Path

from platformdirs import user_data_path

PACKAGE = Path(__file__).resolve().parent
IS_CHECKOUT = not (PACKAGE / "fixtures").is_dir()
FIXTURES = (PACKAGE.parent if IS_CHECKOUT else PACKAGE) / "fixtures"
DOCS = FIXTURES.with_name("docs")


def data_home() -> Path:
    if chosen := os.environ.get("NOUPATH_HOME"):
        return Path(chosen).expanduser().resolve()
    return PACKAGE.parent / "var" if IS_CHECKOUT else user_data_path("noupath", appauthor=False)
