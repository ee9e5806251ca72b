"""The places that an accident points to. `accidents.places` reads them from people's words."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accidents.models.reference import District, Listed


class Upazila(Listed):
    """An upazila or a city corporation. Its key is its place code, since many share a name."""

    district = models.ForeignKey(District, models.PROTECT, "upazilas", verbose_name=_("district"))

    class Meta(Listed.Meta):
        verbose_name = _("upazila")
        verbose_name_plural = _("upazilas")

    @property
    def pcode(self) -> str:
        return self.slug

    @property
    def full_name(self) -> str:
        return f"{self}, {self.district}"


class River(Listed):
    class Meta(Listed.Meta):
        verbose_name = _("river")
        verbose_name_plural = _("rivers")


class ServiceRoute(Listed):
    """A service between two ends, in either direction: what people mean by "Dhaka-Barishal"."""

    class Meta(Listed.Meta):
        verbose_name = _("service route")
        verbose_name_plural = _("service routes")
