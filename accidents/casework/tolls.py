"""Reading one accident's toll log."""

from accidents.casework.models import TOLLS, TollEntry
from accidents.report import Report
from accidents.text import search_key


def newest_first(report: Report) -> list[TollEntry]:
    return sorted(report.of(TollEntry), key=lambda entry: entry.moment, reverse=True)


def latest_of_each(report: Report) -> list[TollEntry]:
    """What each body, or each informant who is of none, said last. The newest come first."""
    latest: dict[object, TollEntry] = {}
    for entry in newest_first(report):
        latest.setdefault(entry.authority_id or search_key(entry.informant), entry)
    return list(latest.values())


def disputed(entries: list[TollEntry]) -> set[str]:
    """The counts on which the entries differ."""
    return {
        name
        for name in (*TOLLS, "rescued")
        if len({getattr(entry, name) for entry in entries} - {None}) > 1
    }
