"""What the studies need to know of the published reports. `reports` says where to find it."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import NamedTuple


class Published(NamedTuple):
    """An edition on all accidents, which therefore lists the studies' open recommendations."""

    name: str
    url: str
    last_year: int
    made_at: datetime


FINDERS: list[Callable[[], Iterable[Published]]] = []


def published() -> list[Published]:
    """The earliest first."""
    return sorted((each for find in FINDERS for each in find()), key=lambda each: each.made_at)
