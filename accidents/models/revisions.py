from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accidents.choices import Action
from accidents.models.fields import paragraph
from noupath.privacy import personal


class Revision(models.Model):
    """Who changed an accident, when and why. History rows of the same version say what changed."""

    # Every accident has a revision, so PROTECT means that none is ever deleted.
    accident = models.ForeignKey("Accident", models.PROTECT, "revisions", db_index=False)
    version = models.PositiveIntegerField(_("version"))
    action = models.CharField(_("action"), max_length=24, choices=Action.choices)
    #: NULL where a command did it.
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("by"), null=True, blank=True
    )
    at = models.DateTimeField(_("time"), default=timezone.now)
    reason = personal(paragraph(_("reason")))

    class Meta:
        ordering = ["version"]
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")
        constraints = [
            models.UniqueConstraint(fields=["accident", "version"], name="revision_version_unique")
        ]

    def __str__(self) -> str:
        return f"{self.version}: {self.get_action_display()}"


class NumberSequence(models.Model):
    """The last report number given out in a year."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.year}-{self.last:04}"
