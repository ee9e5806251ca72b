"""The dimensions of where an accident happened."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import BigIntegerField
from django.db.models.functions import Cast
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import RouteClass
from accidents.dimensions.base import Category, Dimension, fixed, listed
from accidents.models import Accident, District, Division, River, Route, ServiceRoute, Upazila

# A stretch is one river in one upazila. As one number it is counted like any other column.
_RIVER_STEP = 1_000_000
_STRETCH = Cast("named_river", BigIntegerField()) * _RIVER_STEP + Cast("upazila", BigIntegerField())
_UPAZILA_NAMES = ("slug", "name", "name_bn", "district__name", "district__name_bn")
_DERIVED = _("Includes places that were worked out from the recorded words or position.")


def stretch_key(river_slug: str, upazila_pcode: str) -> str:
    return f"{river_slug}-{upazila_pcode}"


def split_stretch_key(key: str) -> tuple[str, str]:
    """The keys of the river and the upazila. A place code has no hyphen."""
    river, _hyphen, upazila = key.rpartition("-")
    return river, upazila


def _divisions() -> list[Category]:
    districts = list(District.objects.values_list("pk", "division"))
    return [
        Category(division.slug, str(division), [pk for pk, of in districts if of == division.pk])
        for division in Division.objects.all()
    ]


def _upazilas() -> list[Category]:
    upazilas = Upazila.objects.select_related("district").only(*_UPAZILA_NAMES)
    return [Category(upazila.slug, upazila.full_name, [upazila.pk]) for upazila in upazilas]


def _stretch(river: River, upazila: Upazila) -> Category:
    label = gettext("%(river)s at %(upazila)s") % {"river": river, "upazila": upazila.full_name}
    key = stretch_key(river.slug, upazila.slug)
    return Category(key, label, [river.pk * _RIVER_STEP + upazila.pk])


def _stretches(values: Collection[int | None]) -> list[Category]:
    pairs = sorted(divmod(value, _RIVER_STEP) for value in values if value)
    rivers = River.objects.in_bulk({river for river, _upazila in pairs})
    upazilas = Upazila.objects.select_related("district").in_bulk({pair[1] for pair in pairs})
    return [_stretch(rivers[river], upazilas[upazila]) for river, upazila in pairs]


def _recorded_stretches() -> list[Category]:
    return _stretches(list(Accident.objects.order_by().values_list(_STRETCH, flat=True).distinct()))


def _stretch_named(key: str) -> Category:
    river_slug, pcode = split_stretch_key(key)
    river = River.objects.filter(slug=river_slug).first()
    upazila = Upazila.objects.filter(slug=pcode).first()
    if not (river and upazila):
        message = gettext(
            "The stretch “%(key)s” is not known. Join the keys of a river and an upazila, "
            "as in meghna-BD10090065."
        )
        raise ValidationError(message % {"key": key})
    return _stretch(river, upazila)


class _Stretch(Dimension):
    def categories_for(self, values: Collection[Any]) -> list[Category]:
        return _stretches(values)


ALL = [
    Dimension("route", _("Route class"), "route_class", fixed(RouteClass.choices)),
    Dimension(
        "named-route", _("Route"), "route", listed(Route), is_ranked=True, noun=_("named route")
    ),
    Dimension(
        "service-route", _("Service route"), "service_route", listed(ServiceRoute), is_ranked=True
    ),
    Dimension("district", _("District"), "district", listed(District), is_ranked=True),
    Dimension("division", _("Division"), "district", _divisions, is_ranked=True),
    Dimension("upazila", _("Upazila"), "upazila", _upazilas, is_ranked=True, note=_DERIVED),
    Dimension("river", _("River"), "named_river", listed(River), is_ranked=True, note=_DERIVED),
    _Stretch(
        "stretch",
        _("Stretch"),
        _STRETCH,
        _recorded_stretches,
        is_ranked=True,
        note=_("A stretch is one river in one upazila."),
        category_named=_stretch_named,
    ),
]
