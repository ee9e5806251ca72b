"""Reading the tables that ship in `fixtures/`."""

import csv

from noupath.paths import FIXTURES


def read_table(name: str) -> list[dict[str, str]]:
    with (FIXTURES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
