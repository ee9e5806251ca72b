from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accidents.models.base import Part
from accidents.models.fields import constrained, measure


@constrained
class AccidentCause(Part):
    """Item 28: one cause of one accident, and its share of the blame."""

    accident = models.ForeignKey("Accident", models.CASCADE, "causes", db_index=False)
    cause = models.ForeignKey("Cause", models.PROTECT, "+", verbose_name=_("cause"), db_index=False)
    stated_weight = measure(
        _("weight"),
        0.0001,
        1,
        help_text=_("Leave all weights blank to weigh the causes equally."),
    )
    #: The share that analysis uses. An accident's shares always sum to 1.
    weight = models.FloatField(_("share"), default=1, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("cause of the accident")
        verbose_name_plural = _("causes of the accident")
        indexes = [models.Index(fields=["cause", "accident"], name="accidents_by_cause")]
        constraints = [
            models.UniqueConstraint(fields=["accident", "cause"], name="cause_once_an_accident"),
            models.CheckConstraint(
                condition=Q(weight__gt=0, weight__lte=1), name="cause_weight_is_a_share"
            ),
        ]

    def __str__(self) -> str:
        return str(self.cause)
