import datetime

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.casework.choices import Standing
from accidents.casework.models.base import CasePart, day
from accidents.models.fields import constrained, line, whole_number
from noupath.privacy import erasable, personal

#: The counts that an entry shares with the report, each with the same two flags.
TOLLS = ("deaths", "missing", "injured")


@constrained
class TollEntry(CasePart):
    """What one body said at one time. The official entry's figures are the report's totals."""

    PAST_DATES = ("given_on",)

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "tolls")
    given_on = models.DateField(_("date"))
    given_at = models.TimeField(_("local time"), null=True, blank=True)
    #: NULL where the figure came from none of the listed bodies, as in a first notice.
    authority = models.ForeignKey(
        "Authority", models.PROTECT, "+", verbose_name=_("given by"), null=True, blank=True
    )
    informant = personal(
        line(
            _("who exactly"),
            help_text=_("A name, a post or a newspaper. A situation report leaves it out."),
        )
    )
    deaths = whole_number(_("deaths"))
    deaths_approximate = models.BooleanField(_("deaths are approximate"), default=False)
    deaths_at_least = models.BooleanField(_("deaths are a lower bound"), default=False)
    missing = whole_number(_("missing"))
    missing_approximate = models.BooleanField(_("missing are approximate"), default=False)
    missing_at_least = models.BooleanField(_("missing are a lower bound"), default=False)
    injured = whole_number(_("injured"))
    injured_approximate = models.BooleanField(_("injured are approximate"), default=False)
    injured_at_least = models.BooleanField(_("injured are a lower bound"), default=False)
    rescued = whole_number(_("rescued"))
    standing = models.CharField(
        _("standing"), max_length=24, choices=Standing.choices, default="reported"
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("toll entry")
        verbose_name_plural = _("toll log")

    def __str__(self) -> str:
        time = self.given_at.isoformat("minutes") if self.given_at else ""
        return f"{self.authority or self.informant}, {day(self.given_on)} {time}".strip()

    @property
    def moment(self) -> tuple[datetime.date, datetime.time, int]:
        """Sorts entries by when they were given, and then by when they were entered."""
        return self.given_on, self.given_at or datetime.time.min, self.pk or 0

    @property
    def stated(self) -> list[str]:
        """Those of the report's totals for which it gives a figure."""
        return [name for name in TOLLS if getattr(self, name) is not None]

    def clean(self) -> None:
        if all(getattr(self, name) is None for name in (*TOLLS, "rescued")):
            raise ValidationError({"deaths": gettext("Give at least one figure.")})


@constrained
class SituationReport(CasePart):
    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "situation_reports")
    number = models.IntegerField(_("number"))
    issued_on = models.DateField(_("date"))
    issued_at = models.TimeField(_("local time"))
    #: Its every word as issued, as JSON by language. See `reports.casework.situation`.
    wording = erasable(models.TextField(_("wording")))

    class Meta:
        ordering = ["number"]
        verbose_name = _("situation report")
        verbose_name_plural = _("situation reports")
        constraints = [
            models.UniqueConstraint(fields=["accident", "number"], name="situation_number_unique")
        ]

    def __str__(self) -> str:
        return gettext("Situation report %(number)d") % {"number": self.number}
