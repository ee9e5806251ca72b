from django.conf import settings
from django.db import models
from django.utils import timezone

from accidents.models import Accident
from noupath.privacy import public


class Confirmation(models.Model):
    """One answer given to many accidents. Its reason is in each accident's own history."""

    #: By field: a key, a choice, or a list of the keys of causes.
    answer = public(models.JSONField())
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True
    )
    undone_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)


class ConfirmedRecord(models.Model):
    """What a confirmation changed in one accident: keys and choices, never typed words."""

    confirmation = models.ForeignKey(Confirmation, models.CASCADE, "records")
    accident = models.ForeignKey(Accident, models.PROTECT, "+", db_index=False)
    before = public(models.JSONField())
    after = public(models.JSONField())

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.confirmation_id}: {self.accident_id}"
