"""The ways to divide accidents. A table groups by one of these, and a filter picks from one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core import checks
from django.db.models import (
    Case,
    Expression,
    F,
    FilteredRelation,
    Max,
    Min,
    Q,
    QuerySet,
    Value,
    When,
)
from django.db.models.lookups import Exact
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents import choices
from accidents.models import Accident, District, Division, Route, VesselType
from accidents.models.reference import Listed

UNKNOWN = "unknown"
NOT_RECORDED = _("Not recorded")
FISCAL_START_MONTH = 7
SEASONS = {
    "winter": (_("Winter (Dec-Feb)"), (12, 1, 2)),
    "pre-monsoon": (_("Pre-monsoon (Mar-May)"), (3, 4, 5)),
    "monsoon": (_("Monsoon (Jun-Sep)"), (6, 7, 8, 9)),
    "post-monsoon": (_("Post-monsoon (Oct-Nov)"), (10, 11)),
}


@dataclass(frozen=True)
class Category:
    key: str
    label: StrOrPromise
    #: The values of the dimension's column that fall in this category.
    values: Sequence[Any]


@dataclass(frozen=True)
class Dimension:
    key: str
    label: StrOrPromise
    #: A field path or an expression. A value in no category is "not recorded".
    column: str | Expression
    categories: Callable[[], list[Category]]
    #: Of the first vessel, so that an accident with several vessels is still counted once.
    of_vessel: bool = False
    #: Whether tables rank the categories by count, or keep their own order.
    is_ranked: bool = False
    #: What follows "Accidents by" in a title, where the label will not do.
    noun: StrOrPromise = ""

    def title(self, measure: StrOrPromise = "") -> str:
        """Such as "Deaths by route class"."""
        noun = self.noun or str(self.label).lower()
        measure = measure or _("Accidents")
        return _("%(measure)s by %(dimension)s") % {"measure": measure, "dimension": noun}

    @property
    def keeps_empty_rows(self) -> bool:
        # A year without records may be a year that no source covers, so it is not shown as zero.
        return not self.is_ranked and self.key not in ("year", "fiscal-year")

    @property
    def expression(self) -> F | Expression:
        return F(self.column) if isinstance(self.column, str) else self.column

    def joined(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        """Make `expression` usable on the accidents."""
        if not self.of_vessel:
            return accidents
        return accidents.alias(craft=FilteredRelation("vessels", condition=Q(vessels__position=1)))


def fiscal_key(start_year: int) -> str:
    return f"{start_year}-{(start_year + 1) % 100:02}"


def _fixed(pairs: Iterable[tuple[Any, StrOrPromise]]) -> Callable[[], list[Category]]:
    categories = [Category(str(value).lower(), label, [value]) for value, label in pairs]
    return lambda: categories


def _listed(model: type[Listed]) -> Callable[[], list[Category]]:
    return lambda: [Category(row.slug, str(row), [row.pk]) for row in model._default_manager.all()]


def _seasons() -> list[Category]:
    return [Category(key, label, months) for key, (label, months) in SEASONS.items()]


def _divisions() -> list[Category]:
    districts = list(District.objects.values_list("pk", "division"))
    return [
        Category(division.slug, str(division), [pk for pk, of in districts if of == division.pk])
        for division in Division.objects.all()
    ]


def _vessel_groups() -> list[Category]:
    types = list(VesselType.objects.values_list("pk", "group"))
    return [
        Category(key, label, [pk for pk, group in types if group == key])
        for key, label in choices.VesselGroup.choices
    ]


def _recorded_years() -> range:
    # Asked apart, each end is one step down the index.
    first = Accident.objects.aggregate(key=Min("date_key"))["key"]
    last = Accident.objects.aggregate(key=Max("date_key"))["key"]
    return range(first // 10_000, last // 10_000 + 1) if first else range(0)


def _years() -> list[Category]:
    return [Category(str(year), str(year), [year]) for year in _recorded_years()]


def _fiscal_years() -> list[Category]:
    years = _recorded_years()
    starts = range(years.start - 1, years.stop) if years else []
    return [Category(fiscal_key(year), fiscal_key(year), [year]) for year in starts]


def _banded(
    key: str, label: StrOrPromise, field: str, bands: list[tuple[float, str, StrOrPromise]]
) -> Dimension:
    """Each band runs from its lower bound up to, but not including, the next one's."""
    column = Case(
        *(When(**{f"craft__{field}__gte": low}, then=Value(band)) for low, band, _l in bands[::-1])
    )
    return Dimension(key, label, column, _fixed(band[1:] for band in bands), of_vessel=True)


_FISCAL_YEAR = Case(
    When(month__gte=FISCAL_START_MONTH, then=F("year")),
    When(month__lt=FISCAL_START_MONTH, then=F("year") - 1),
)
_LENGTHS: list[tuple[float, str, StrOrPromise]] = [
    (0, "under-10", _("Under 10 m")),
    (10, "10-20", _("10 to under 20 m")),
    (20, "20-30", _("20 to under 30 m")),
    (30, "30-40", _("30 to under 40 m")),
    (40, "40-50", _("40 to under 50 m")),
    (50, "50-and-over", _("50 m and over")),
]
_TONNAGES: list[tuple[float, str, StrOrPromise]] = [
    (0, "under-50", _("Under 50 GT")),
    (50, "50-150", _("50 to under 150 GT")),
    (150, "150-500", _("150 to under 500 GT")),
    (500, "500-and-over", _("500 GT and over")),
]

_ALL = [
    Dimension("type", _("Type"), "type", _fixed(choices.AccidentType.choices), is_ranked=True),
    Dimension("season", _("Season"), "month", _seasons),
    Dimension("month", _("Month"), "month", _fixed(MONTHS.items())),
    Dimension("year", _("Year"), "year", _years),
    Dimension("fiscal-year", _("Fiscal year"), _FISCAL_YEAR, _fiscal_years),
    Dimension("route", _("Route class"), "route_class", _fixed(choices.RouteClass.choices)),
    Dimension(
        "named-route", _("Route"), "route", _listed(Route), is_ranked=True, noun=_("named route")
    ),
    Dimension("district", _("District"), "district", _listed(District), is_ranked=True),
    Dimension("division", _("Division"), "district", _divisions, is_ranked=True),
    Dimension(
        "vessel-type",
        _("Vessel type"),
        "craft__vessel_type",
        _listed(VesselType),
        of_vessel=True,
        is_ranked=True,
    ),
    Dimension(
        "vessel-group",
        _("Vessel group"),
        "craft__vessel_type",
        _vessel_groups,
        of_vessel=True,
        is_ranked=True,
    ),
    replace(_banded("length", _("Length"), "length_m", _LENGTHS), noun=_("vessel length")),
    _banded("tonnage", _("Gross tonnage"), "gross_tonnage", _TONNAGES),
    Dimension("severity", _("Severity"), "severity", _fixed(choices.Severity.choices)),
    Dimension("light", _("Light"), "light", _fixed(choices.Light.choices)),
    Dimension("weather", _("Weather"), "weather", _fixed(choices.Weather.choices), is_ranked=True),
    Dimension(
        "overloading",
        _("Overloading"),
        "overloading",
        _fixed(choices.Overloading.choices),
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
        for name in sorted(Q(Exact(dimension.expression, 0)).referenced_base_fields & own)
        if name not in index.fields
    ]
