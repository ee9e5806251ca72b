"""The bodies, deadlines and amounts that an administrator edits."""

import datetime

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.casework.choices import DayKind, Weekday
from accidents.casework.models.base import optional_date, taka
from accidents.models.fields import choice, constrained, paragraph, whole_number
from noupath.models import Named
from noupath.privacy import public

SEARCH_PEOPLE = "casework.search_people"


@constrained
class Authority(Named):
    """A body that gives tolls, appoints inquiries, decides cases or pays compensation."""

    slug = models.SlugField(_("key"), unique=True)
    appoints_inquiries = models.BooleanField(_("appoints inquiries"), default=False)
    decides_cases = models.BooleanField(_("decides cases"), default=False)
    pays_compensation = models.BooleanField(_("pays compensation"), default=False)
    inquiry_days = whole_number(_("usual days for an inquiry"), 1, 1000)
    inquiry_day_kind = choice(_("which days count"), DayKind)
    death_tk = taka(_("usual amount for a death (Tk)"))
    injury_tk = taka(_("usual amount for an injury (Tk)"))
    burial_tk = taka(_("usual amount for a burial (Tk)"))
    basis = public(paragraph(_("where the days and amounts come from")))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("authority")
        verbose_name_plural = _("authorities")
        permissions = [("search_people", "Can search for a person across offices")]

    def usual_amount(self, purpose: str) -> int | None:
        amounts = {"death": self.death_tk, "injury": self.injury_tk, "burial": self.burial_tk}
        return amounts.get(purpose)


@constrained
class DayOff(Named):
    """A day of the weekend, or a holiday. A deadline in working days passes over it."""

    weekday = models.IntegerField(
        _("every week on"),
        choices=Weekday.choices,
        null=True,
        blank=True,
        help_text=_("Leave it empty for a holiday."),
    )
    first_day = optional_date(_("first day"))
    last_day = optional_date(
        _("last day"),
        help_text=_("If the weekend changes, end the old entry here, so that old deadlines stay."),
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("day off")
        verbose_name_plural = _("days off")

    def clean(self) -> None:
        if self.weekday is None and not self.first_day:
            raise ValidationError({"first_day": gettext("Give a day of the week or a date.")})
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": gettext("This is before the first day.")})

    def covers(self, date: datetime.date) -> bool:
        if self.weekday is None:
            first = self.first_day
            return first is not None and first <= date <= (self.last_day or first)
        in_force = (self.first_day or date) <= date <= (self.last_day or date)
        return in_force and date.weekday() == self.weekday
