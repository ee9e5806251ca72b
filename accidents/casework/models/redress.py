from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.casework.choices import Decision, ProceedingKind, Purpose
from accidents.casework.models.base import CasePart, optional_date, taka
from accidents.models.fields import constrained, line, paragraph
from noupath.privacy import erasable, name_of, personal


@constrained
class Proceeding(CasePart):
    """A court case, or an action on a certificate."""

    PAST_DATES = ("opened_on", "decided_on")

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "proceedings")
    kind = models.CharField(_("kind"), max_length=24, choices=ProceedingKind.choices)
    authority = models.ForeignKey(
        "Authority", models.PROTECT, "+", verbose_name=_("before whom"), null=True, blank=True
    )
    case_number = erasable(line(_("case or order number"), 100))
    against = name_of("accused", line(_("against whom")))
    opened_on = optional_date(_("date begun"))
    next_hearing_on = optional_date(_("next hearing"))
    decision = models.CharField(
        _("outcome"), max_length=24, choices=Decision.choices, default="pending"
    )
    decided_on = optional_date(_("date decided"))
    fine_tk = taka(_("fine (Tk)"))
    details = personal(paragraph(_("charge, sentence or length of suspension")))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("case or action on a certificate")
        verbose_name_plural = _("cases and actions on certificates")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.case_number}".strip()

    def clean(self) -> None:
        is_verdict = self.decision in (Decision.CONVICTED, Decision.ACQUITTED)
        if is_verdict and self.kind != ProceedingKind.COURT_CASE:
            raise ValidationError({"decision": gettext("Only a court convicts or acquits.")})
        if self.decision == Decision.PENDING and (self.decided_on or self.fine_tk):
            raise ValidationError({"decision": gettext("Say what was decided.")})
        if self.decided_on and self.opened_on and self.decided_on < self.opened_on:
            raise ValidationError({"decided_on": gettext("This is before it was begun.")})


@constrained
class Compensation(CasePart):
    """What one body owes for one victim, and how much of it has been paid."""

    PAST_DATES = ("paid_on",)

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "compensations")
    person = models.ForeignKey(
        "accidents.Person", models.DO_NOTHING, "compensations", verbose_name=_("victim")
    )
    authority = models.ForeignKey("Authority", models.PROTECT, "+", verbose_name=_("paid by"))
    purpose = models.CharField(_("what for"), max_length=24, choices=Purpose.choices)
    due_tk = taka(_("amount due (Tk)"))
    due_on = optional_date(_("due date"))
    paid_tk = taka(_("amount paid so far (Tk)"))
    paid_on = optional_date(_("date of the last payment"))
    paid_to = name_of("payee", line(_("paid to")))
    receipt = personal(line(_("cheque or receipt number"), 100), of="payee")

    class Meta:
        ordering = ["pk"]
        verbose_name = _("compensation")
        verbose_name_plural = _("compensation")

    def __str__(self) -> str:
        return f"{getattr(self, 'person', '')}: {getattr(self, 'authority', '')}"

    @property
    def unpaid_tk(self) -> int:
        return max((self.due_tk or 0) - (self.paid_tk or 0), 0)

    def clean(self) -> None:
        if self.paid_on and not self.paid_tk:
            raise ValidationError({"paid_tk": gettext("Say how much was paid.")})
        if self.due_tk is None and self.paid_tk is None:
            raise ValidationError({"due_tk": gettext("Give the amount due or the amount paid.")})
