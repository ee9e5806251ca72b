"""Finding and saving the office's texts.

A foreword or a comment belongs to a series of reports. An account belongs to its accident, so that
every report which describes the accident prints it.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.db import IntegrityError, transaction

from accidents.models import Source
from accidents.selection import Selection
from noupath.accounts.models import User
from reports.office.models import Passage


class StalePassageError(Exception):
    """Somebody has saved a later version."""


def in_order(selection: Selection) -> Selection:
    """The same selection, spelt in the one way that a stored query uses."""
    return replace(
        selection,
        sources=sorted(set(selection.sources)),
        filters={key: sorted(set(keys)) for key, keys in sorted(selection.filters.items())},
        causes=sorted(set(selection.causes)),
        involving=sorted(set(selection.involving)),
    )


def series_of(selection: Selection) -> str:
    """The period and the filters, whatever the sources. Only the sample stands apart."""
    sources = [Source.SAMPLE] if Source.SAMPLE in selection.sources else []
    return in_order(replace(selection, sources=sources)).to_query().urlencode()


def section_key(selection: Selection, section: str) -> str:
    return f"{section}?{series_of(selection)}"


def accident_key(pk: int) -> str:
    return f"accident/{pk}"


def latest(keys: Iterable[str]) -> dict[str, Passage]:
    """The present version of each. One that was never saved is an empty version 0."""
    found = {key: Passage(key=key) for key in keys}
    return found | {row.key: row for row in Passage.objects.filter(key__in=list(found))}


def save_passage(key: str, *, by: User, version: int, **answers: Any) -> Passage:
    """Add the version that follows `version`, which must be the present one."""
    if latest([key])[key].version != version:
        raise StalePassageError
    try:
        with transaction.atomic():
            return Passage.objects.create(key=key, version=version + 1, saved_by=by, **answers)
    except IntegrityError as error:
        raise StalePassageError from error
