"""The command-line options that make a `Selection`."""

from argparse import ArgumentParser
from dataclasses import replace
from typing import Any

from django.core.management.base import CommandError
from django.http import QueryDict

from accidents.selection import INVOLVING, Selection


def add_selection_arguments(parser: ArgumentParser, *, years: bool = True) -> None:
    if years:
        parser.add_argument("--from", metavar="YEAR", help="the first year")
        parser.add_argument("--to", metavar="YEAR", help="the last year")
    parser.add_argument("--since", metavar="DATE", help="the first day, such as 2021-04-01")
    parser.add_argument("--until", metavar="DATE", help="the last day")
    parser.add_argument(
        "--fiscal", action="store_true", help="years run from July of the year given to June"
    )
    parser.add_argument(
        "--source", action="append", help="a source to count, instead of the default ones"
    )
    parser.add_argument(
        "--where",
        action="append",
        metavar="DIMENSION=KEY",
        help="count only these, such as season=monsoon, or involving=launch for any vessel",
    )
    parser.add_argument("--cause", action="append", metavar="CODE", help="with this cause")


def selection_from(options: dict[str, Any]) -> Selection:
    query = QueryDict(mutable=True)
    for name in ("from", "to", "fiscal", "since", "until"):
        if options.get(name):
            query[name] = str(options[name])
    for name in ("source", "cause"):
        query.setlist(name, options[name] or [])
    filters: dict[str, list[str]] = {}
    for condition in options["where"] or []:
        dimension, _equals, key = condition.partition("=")
        if not key:
            raise CommandError(f"--where takes DIMENSION=KEY, not “{condition}”.")
        filters.setdefault(dimension, []).append(key)
    query.setlist(INVOLVING, filters.pop(INVOLVING, []))
    return replace(Selection.from_query(query), filters=filters)
