from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Doubt(models.Model):
    """A record that a fault of an earlier release may have damaged, for a reviewer to check."""

    class Kind(models.TextChoices):
        TOTALS = (
            "totals",
            _(
                "A person's outcome was changed, but the totals did not change to match. "
                "Check the numbers of dead, missing and injured."
            ),
        )
        BOUND = (
            "bound",
            _(
                "A count is shown as “about”, but it may have been typed as “more than”. "
                "If so, type it again with a plus sign, like 200+."
            ),
        )
        UNMERGED = (
            "unmerged",
            _(
                "An import was undone, and that ended this record's merge. "
                "Check whether the accident is now counted twice."
            ),
        )

    accident = models.ForeignKey("Accident", models.PROTECT, "doubts", db_index=False)
    kind = models.CharField(max_length=24, choices=Kind.choices)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True
    )
    checked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["accident_id", "kind"]
        constraints = [models.UniqueConstraint(fields=["accident", "kind"], name="doubt_once")]

    def __str__(self) -> str:
        return f"{self.accident}: {self.kind}"
