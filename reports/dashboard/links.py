"""From a figure to the accidents behind it."""

from collections.abc import Callable
from dataclasses import replace
from urllib.parse import urlencode

from django.urls import reverse

from accidents.selection import Selection


def accidents_link(selection: Selection, which: str = "counted") -> str:
    query = selection.to_query()
    query[which] = "1"
    return f"{reverse('accidents:list')}?{query.urlencode()}"


def links_by(selection: Selection, *dimensions: str) -> Callable[..., str]:
    """Gives the address for one key of each dimension, in place of any filter on it."""
    others = {key: chosen for key, chosen in selection.filters.items() if key not in dimensions}
    start = accidents_link(replace(selection, filters=others))
    return lambda *keys: f"{start}&{urlencode(dict(zip(dimensions, keys, strict=True)))}"
