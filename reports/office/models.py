from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accidents.models.fields import constrained, line, whole_number
from accidents.selection import FIRST_YEAR, LAST_YEAR
from noupath.models import in_language
from noupath.privacy import public

_A_YEAR = [MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)]


class Passage(models.Model):
    """Words that the office prints under its own name. Each save adds a row, the next version."""

    #: Where it is printed: see `reports.office.passages`.
    key = public(models.TextField())
    text = public(models.TextField(blank=True))
    text_bn = public(models.TextField(blank=True))
    #: The section that it belongs to is not printed.
    is_left_out = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)
    saved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True
    )
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["version"]
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["key", "version"], name="passage_once")]

    def __str__(self) -> str:
        """In the active language or, if only the other was written, in that."""
        return in_language(self.text, self.text_bn) or self.text_bn


@constrained
class OtherCount(models.Model):
    """A total for the whole country that somebody has published. It is never added to ours."""

    first_year = models.IntegerField(_("first year"), validators=_A_YEAR)
    last_year = models.IntegerField(_("last year"), validators=_A_YEAR)
    counted_by = public(models.CharField(_("counted by"), max_length=200))
    counted_by_bn = public(line(_("counted by, in Bangla")))
    is_official = models.BooleanField(_("official"), default=False)
    accidents = whole_number(_("accidents"))
    deaths = whole_number(_("deaths"))
    missing = whole_number(_("missing"))
    injured = whole_number(_("injured"))
    note = public(line(_("note"), 300, help_text=_("It is printed in the yearly report.")))
    note_bn = public(line(_("note in Bangla"), 300))
    source_url = public(models.URLField(_("web address"), max_length=1000, blank=True))
    is_verified = models.BooleanField(_("verified"), default=False)

    class Meta:
        ordering = ["-last_year", "-first_year", "-is_official", "accidents", "pk"]
        verbose_name = _("count published by others")
        verbose_name_plural = _("counts published by others")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(first_year__lte=models.F("last_year")),
                name="other_count_years_in_order",
                violation_error_message=_("The last year cannot come before the first."),
            ),
            models.CheckConstraint(
                condition=~models.Q(accidents=None, deaths=None, missing=None, injured=None),
                name="other_count_has_a_figure",
                violation_error_message=_("Give at least one figure."),
            ),
        ]

    def __str__(self) -> str:
        return in_language(self.counted_by, self.counted_by_bn)
