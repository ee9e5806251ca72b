from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accidents.dimensions import fiscal_key
from accidents.models.fields import constrained, validate_finite
from accidents.selection import FIRST_YEAR, LAST_YEAR
from noupath.models import Named
from noupath.privacy import public


@constrained
class Exposure(models.Model):
    """The whole country's fleet and traffic in one year."""

    year = models.IntegerField(
        _("year"), validators=[MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)]
    )
    is_fiscal = models.BooleanField(
        _("fiscal year"), default=False, help_text=_("From July of this year to June of the next.")
    )
    vessels = models.IntegerField(
        _("vessels in service"), null=True, blank=True, validators=[MinValueValidator(1)]
    )
    passengers = models.BigIntegerField(
        _("passenger journeys"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text=_("The whole number, not thousands or millions."),
    )
    credit = public(models.CharField(_("where the figures come from"), max_length=300))

    class Meta:
        ordering = ["-year", "is_fiscal"]
        verbose_name = _("year of fleet and traffic")
        verbose_name_plural = _("fleet and traffic by year")
        constraints = [
            models.UniqueConstraint(
                fields=["year", "is_fiscal"],
                name="exposure_year_unique",
                violation_error_message=_("This year already has its figures."),
            ),
            models.CheckConstraint(
                condition=~models.Q(vessels=None, passengers=None),
                name="exposure_has_a_figure",
                violation_error_message=_("Give the vessels, the passenger journeys or both."),
            ),
        ]

    def __str__(self) -> str:
        return fiscal_key(self.year) if self.is_fiscal else str(self.year)


@constrained
class Criterion(Named):
    """A straight line on the F-N chart, given by one point and a slope."""

    deaths = models.IntegerField(
        _("deaths (N)"), default=10, validators=[MinValueValidator(1), MaxValueValidator(100_000)]
    )
    frequency_per_year = models.FloatField(
        _("accidents a year (F)"),
        validators=[validate_finite, MinValueValidator(1e-12), MaxValueValidator(100_000)],
        help_text=_("The limit for accidents with that many deaths or more, in the whole country."),
    )
    slope = models.FloatField(
        _("slope"),
        default=-1,
        validators=[validate_finite, MinValueValidator(-3), MaxValueValidator(0)],
        help_text=_("At -1, ten times the deaths may happen a tenth as often."),
    )

    class Meta:
        ordering = ["-frequency_per_year", "name"]
        verbose_name = _("F-N criterion line")
        verbose_name_plural = _("F-N criterion lines")

    def limit_at(self, deaths: float) -> float:
        return float(self.frequency_per_year * (deaths / self.deaths) ** self.slope)
