"""The ways to divide accidents. A table groups by one of these, and a filter picks from one."""

from typing import Any

from django.core import checks
from django.db.models import F, Q
from django.db.models.lookups import Exact
from django.utils.translation import gettext_lazy as _

from accidents import choices
from accidents.dimensions import places, times, vessels
from accidents.dimensions.base import NOT_RECORDED, UNKNOWN, Category, Dimension, fixed
from accidents.dimensions.times import FISCAL_START_MONTH, SEASONS, fiscal_key
from accidents.models import Accident

__all__ = [
    "DIMENSIONS", "FISCAL_START_MONTH", "NOT_RECORDED", "SEASONS", "UNKNOWN", "Category",
    "Dimension", "fiscal_key",
]  # fmt: skip

_ALL = [
    Dimension(
        "type",
        _("Type"),
        "type",
        fixed(choices.AccidentType.choices),
        is_ranked=True,
        unknown_note=_(
            "“Not recorded” includes accidents for which the source gives only a cause, such as "
            "a nor'wester or overloading. No type is guessed for them."
        ),
    ),
    *times.ALL,
    *places.ALL,
    *vessels.ALL,
    Dimension(
        "severity",
        _("Severity"),
        "severity",
        fixed(choices.Severity.choices),
        note=_(
            "Severity is worked out from the record, after IMO. Here any injury makes a marine "
            "casualty; IMO asks for a serious injury."
        ),
    ),
    Dimension("light", _("Light"), "light", fixed(choices.Light.choices)),
    Dimension("weather", _("Weather"), "weather", fixed(choices.Weather.choices), is_ranked=True),
    Dimension(
        "overloading",
        _("Overloading"),
        "overloading",
        fixed(choices.Overloading.choices),
        noun=_("loading"),
    ),
]
DIMENSIONS = {dimension.key: dimension for dimension in _ALL}


@checks.register(checks.Tags.models)
def check_counting_index(**options: Any) -> list[checks.CheckMessage]:
    """A column that the index lacks would silently send every count to the wide rows."""
    [index] = [index for index in Accident._meta.indexes if index.name == "accident_counting"]
    own = {field.name for field in Accident._meta.concrete_fields} - {"id"}
    return [
        checks.Error(
            f"The dimension “{dimension.key}” reads “{name}”, which the counting index lacks.",
            hint="Add the field to the index accident_counting, and make a migration.",
            id="accidents.E101",
        )
        for dimension in DIMENSIONS.values()
        for name in sorted(_fields_read(dimension) & own)
        if name not in index.fields
    ]


def _fields_read(dimension: Dimension) -> set[str]:
    column = F(dimension.column) if isinstance(dimension.column, str) else dimension.column
    return set(Q(Exact(column, 0)).referenced_base_fields)
