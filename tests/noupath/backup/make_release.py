"""Writes this release's archive into `releases/`. Run it when releasing, and never again after.

python -m tests.noupath.backup.make_release
"""

import os
from pathlib import Path

import django
from django.core.management import call_command

from noupath import __version__

if __name__ == "__main__":
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a scratch data folder
    django.setup()
    from noupath.installation import set_up
    from tests.noupath.backup.register import fill

    set_up()
    fill()
    folder = Path(__file__).parent / "releases"
    folder.mkdir(exist_ok=True)
    call_command("backup", out=folder / f"{__version__}.zip")
