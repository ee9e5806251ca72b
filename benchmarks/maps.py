"""What the map of the rivers adds to a page, compressed as a proxy would send it."""

import gzip
import re
from argparse import Namespace

from benchmarks.measuring import print_table, verdict
from benchmarks.scratch import parser, run_on_each_database, signed_in_client

MOST_KB = 150
AREAS = ["", "&division=barishal", "&district=chandpur"]


def measure(options: Namespace) -> None:
    client, rows = signed_in_client(), []
    for area in AREAS:
        page = client.get(f"/dashboard/rivers/?source=sample{area}")
        assert page.status_code == 200, area
        drawing = max(re.findall(rb"<svg.*?</svg>", page.content, re.DOTALL), key=len)
        added = len(gzip.compress(page.content)) - len(
            gzip.compress(page.content.replace(drawing, b""))
        )
        rows.append([area[1:] or "the country", added / 1000, verdict(added / 1000, MOST_KB)])
    print_table(options.title, ["Map", "KB added", f"Within {MOST_KB}"], rows)


if __name__ == "__main__":
    run_on_each_database(measure, parser(__doc__))
