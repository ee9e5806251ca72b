"""The list's filters, as OpenAPI describes them. `accidents.listing` reads and checks them."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter

from accidents.choices import Status
from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.listing import SORTS
from accidents.selection import FIRST_YEAR, LAST_YEAR

_YEAR = {"type": "integer", "minimum": FIRST_YEAR, "maximum": LAST_YEAR}


def _any_of(name: str, description: str, **items: Any) -> OpenApiParameter:
    schema = {"type": "array", "items": {"type": "string", **items}}
    return OpenApiParameter(name, schema, description=description, style="form", explode=True)


SEARCH = OpenApiParameter("q", str, description="Words to find, in Bangla or English.")
SELECTION = [
    _any_of("source", "Keys from `/sources/`. Default: those counted by default."),
    OpenApiParameter("from", _YEAR, description="The first year."),
    OpenApiParameter("to", _YEAR, description="The last year."),
    OpenApiParameter("fiscal", bool, description="Years run from July to June."),
    *(_any_of(key, f"Keys from `/filters/`, or `{UNKNOWN}`.") for key in DIMENSIONS),
    OpenApiParameter("since", OpenApiTypes.DATE, description="The first day."),
    OpenApiParameter("until", OpenApiTypes.DATE, description="The last day."),
    _any_of("involving", "Keys of vessel types. Any vessel of the accident may have one."),
    _any_of("cause", "Codes from `/causes/`."),
]
LIST = [
    SEARCH,
    *SELECTION,
    _any_of("status", "Default: every status that you may see.", enum=Status.values),
    _any_of("office", "Ids from `/offices/`.", type="integer"),
    OpenApiParameter("counted", bool, description="Only what the statistics count."),
    OpenApiParameter("left-out", bool, description="Only what gave way to a complete source."),
    OpenApiParameter("sort", str, enum=list(SORTS), default="newest"),
]
