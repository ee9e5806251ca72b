import datetime

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.models.fields import constrained
from noupath.privacy import public

#: The same Eid comes every 354 or 355 days, and the two are about 68 days apart.
_SAME_EID_DAYS, _OTHER_EID_DAYS = 340, 55
_YEARS = range(1800, 2201)


class Festival(models.TextChoices):
    FITR = "eid-al-fitr", _("Eid al-Fitr")
    ADHA = "eid-al-adha", _("Eid al-Adha")


@constrained
class Eid(models.Model):
    date = models.DateField(_("date"), unique=True)
    festival = models.CharField(_("festival"), max_length=16, choices=Festival.choices)
    is_estimate = models.BooleanField(
        _("estimated"),
        default=False,
        help_text=_(
            "The day depends on the sighting of the moon, so an estimate may be a day off."
        ),
    )
    credit = public(models.CharField(_("where the date comes from"), max_length=300, blank=True))

    class Meta:
        ordering = ["-date"]
        verbose_name = _("date of Eid")
        verbose_name_plural = _("dates of Eid")

    def __str__(self) -> str:
        return f"{self.get_festival_display()}, {self.date}"

    def clean(self) -> None:
        """A corrected date that is added beside the old one would widen the days around it."""
        if not self.date:
            return
        if self.date.year not in _YEARS:
            raise ValidationError({"date": gettext("There is no such date.")})
        for other in Eid.objects.exclude(pk=self.pk):
            least = _SAME_EID_DAYS if other.festival == self.festival else _OTHER_EID_DAYS
            if abs(other.date - self.date) < datetime.timedelta(days=least):
                message = gettext("This is too close to %(other)s. Correct that entry instead.")
                raise ValidationError({"date": message % {"other": other}})
