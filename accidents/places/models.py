from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import RouteClass
from accidents.models import River, Route, Upazila
from accidents.models.fields import constrained, paragraph
from noupath.models import Named
from noupath.privacy import public


class LocalName(Named):
    """A ghat, char or village that the bundled gazetteer lacks."""

    other_names = public(paragraph(_("other names"), help_text=_("Separate them with semicolons.")))
    upazila = models.ForeignKey(Upazila, models.PROTECT, "+", verbose_name=_("upazila"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("local name")
        verbose_name_plural = _("local names")
        constraints = [
            models.UniqueConstraint(fields=["name", "upazila"], name="local_name_once_an_upazila")
        ]


@constrained
class Stretch(models.Model):
    """BIWTA's class of one river in one upazila. It is only ever proposed for an accident."""

    river = models.ForeignKey(River, models.CASCADE, "+", verbose_name=_("river"))
    upazila = models.ForeignKey(Upazila, models.CASCADE, "+", verbose_name=_("upazila"))
    route_class = models.CharField(_("route class"), max_length=3, choices=RouteClass.choices)
    route = models.ForeignKey(
        Route, models.SET_NULL, "+", verbose_name=_("route"), null=True, blank=True
    )
    is_model_made = models.BooleanField(
        _("model-made"),
        default=False,
        help_text=_("Untick this when somebody has checked the class against BIWTA's charts."),
    )

    class Meta:
        ordering = ["river__name", "upazila__name"]
        verbose_name = _("stretch")
        verbose_name_plural = _("stretches")
        constraints = [models.UniqueConstraint(fields=["river", "upazila"], name="stretch_unique")]

    def __str__(self) -> str:
        return f"{self.river}, {self.upazila}"

    def clean(self) -> None:
        if self.route and self.route_class not in ("", self.route.route_class):
            message = gettext("%(route)s is a class %(route_class)s route.")
            details = {"route": self.route, "route_class": self.route.route_class}
            raise ValidationError({"route_class": message % details})
