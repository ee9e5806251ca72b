"""The case file's fixed lists. Their values are stored and exported, so they never change."""

from django.db.models import IntegerChoices, TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Standing(TextChoices):
    REPORTED = "reported", pgettext_lazy("toll", "Reported")
    OFFICIAL = "official", pgettext_lazy("toll", "Official")
    SUPERSEDED = "superseded", _("Was official")
    SET_ASIDE = "set-aside", _("Not taken")


class DayKind(TextChoices):
    CALENDAR = "calendar", _("Every day")
    WORKING = "working", _("Working days only")


class ProceedingKind(TextChoices):
    COURT_CASE = "court-case", _("Court case")
    CREW_CERTIFICATE = "crew-certificate", _("Action on a master's or crew member's certificate")
    VESSEL_CERTIFICATE = "vessel-certificate", _("Action on a vessel's certificate or permit")


class Decision(TextChoices):
    PENDING = "pending", _("Not yet decided")
    CONVICTED = "convicted", _("Convicted")
    ACQUITTED = "acquitted", _("Acquitted")
    SUSPENDED = "suspended", _("Certificate suspended")
    CANCELLED = "cancelled", _("Certificate cancelled")
    WARNED = "warned", _("Warned or fined")
    DROPPED = "dropped", _("Dismissed or dropped")


SANCTIONS = (Decision.CONVICTED, Decision.SUSPENDED, Decision.CANCELLED, Decision.WARNED)


class Purpose(TextChoices):
    DEATH = "death", _("For a death")
    INJURY = "injury", _("For an injury")
    BURIAL = "burial", _("For the burial")
    OTHER = "other", _("Other")


class Weekday(IntegerChoices):
    MONDAY = 0, _("Monday")
    TUESDAY = 1, _("Tuesday")
    WEDNESDAY = 2, _("Wednesday")
    THURSDAY = 3, _("Thursday")
    FRIDAY = 4, _("Friday")
    SATURDAY = 5, _("Saturday")
    SUNDAY = 6, _("Sunday")
