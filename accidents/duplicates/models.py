from django.conf import settings
from django.db import models
from django.db.models import F, Q


class DistinctPair(models.Model):
    """Two records that look alike, which a reviewer found to be two accidents."""

    first = models.ForeignKey("accidents.Accident", models.PROTECT, "+", db_index=False)
    second = models.ForeignKey("accidents.Accident", models.PROTECT, "+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["first", "second"], name="distinct_pair_once"),
            models.CheckConstraint(condition=Q(first__lt=F("second")), name="distinct_pair_order"),
        ]

    def __str__(self) -> str:
        return f"{self.first} ≠ {self.second}"


class Gain(models.Model):
    """The revision in which a kept record took what it lacked from a duplicate.

    The kept record's history says what was taken, so no value is stored a third time.
    """

    revision = models.OneToOneField("accidents.Revision", models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.revision)
