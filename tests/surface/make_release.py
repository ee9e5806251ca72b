"""Writes what this release offers into `releases/`. Run it when releasing, and never again after.

python -m tests.surface.make_release
"""

import json
import os
from pathlib import Path

import django

import noupath

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.surface import offers

    root = Path(noupath.__file__).parents[1]
    names = {*offers.documented_names(root), *offers.stored_names(root)}
    offered = {kind: sorted(set(getattr(offers, kind)())) for kind in ("routes", "commands", "api")}
    offered["python"] = {name: offers.arguments_of(name) for name in sorted(names)}
    target = Path(__file__).parent / "releases" / f"{noupath.__version__}.json"
    target.write_text(json.dumps(offered, indent=0) + "\n", encoding="utf-8")
