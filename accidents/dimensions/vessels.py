"""The dimensions of an accident's first vessel."""

from django.db.models import Case, Value, When
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.choices import VesselGroup
from accidents.dimensions.base import Category, Dimension, fixed, listed
from accidents.models import VesselType

Bands = list[tuple[float, str, StrOrPromise]]

_FIRST_ONLY = _("Counts accidents, not vessels: each stands under its first vessel.")
_LENGTHS: Bands = [
    (0, "under-10", _("Under 10 m")),
    (10, "10-20", _("10 to under 20 m")),
    (20, "20-30", _("20 to under 30 m")),
    (30, "30-40", _("30 to under 40 m")),
    (40, "40-50", _("40 to under 50 m")),
    (50, "50-and-over", _("50 m and over")),
]
_TONNAGES: Bands = [
    (0, "under-50", _("Under 50 GT")),
    (50, "50-150", _("50 to under 150 GT")),
    (150, "150-500", _("150 to under 500 GT")),
    (500, "500-and-over", _("500 GT and over")),
]


def _groups() -> list[Category]:
    types = list(VesselType.objects.values_list("pk", "group"))
    return [
        Category(key, label, [pk for pk, group in types if group == key])
        for key, label in VesselGroup.choices
    ]


def _banded(
    key: str, label: StrOrPromise, field: str, bands: Bands, noun: StrOrPromise = ""
) -> Dimension:
    """Each band runs from its lower bound up to, but not including, the next one's."""
    column = Case(
        *(When(**{f"craft__{field}__gte": low}, then=Value(band)) for low, band, _l in bands[::-1])
    )
    categories = fixed(band[1:] for band in bands)
    return Dimension(key, label, column, categories, of_vessel=True, noun=noun, note=_FIRST_ONLY)


ALL = [
    *(
        Dimension(
            key,
            label,
            "craft__vessel_type",
            kinds,
            of_vessel=True,
            is_ranked=True,
            note=_FIRST_ONLY,
        )
        for key, label, kinds in [
            ("vessel-type", _("Vessel type"), listed(VesselType)),
            ("vessel-group", _("Vessel group"), _groups),
        ]
    ),
    _banded("length", _("Length"), "length_m", _LENGTHS, noun=_("vessel length")),
    _banded("tonnage", _("Gross tonnage"), "gross_tonnage", _TONNAGES),
]
