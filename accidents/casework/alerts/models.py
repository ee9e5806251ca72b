from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from noupath.accounts import roles
from noupath.privacy import public


class Recipient(models.Model):
    """A user who gets e-mail, about those reports only that they may open."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("user")
    )
    language = models.CharField(
        _("language"), max_length=10, choices=[("en", "English"), ("bn", "বাংলা")], default="en"
    )
    of_notices = models.BooleanField(_("a notice has deaths or missing people"), default=True)
    of_returns = models.BooleanField(_("a report is returned"), default=True)
    of_deadlines = models.BooleanField(_("a deadline passes"), default=True)
    #: Deadlines that had passed before this day are not mailed.
    since = models.DateField(default=timezone.localdate, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("recipient")
        verbose_name_plural = _("recipients")

    def __str__(self) -> str:
        return str(self.user)

    def clean(self) -> None:
        if not self.user_id:
            return
        if not self.user.email:
            message = gettext("This user has no e-mail address. Add one under Users first.")
            raise ValidationError({"user": message})
        works_on_reports = any(map(self.user.has_perm, (roles.FILE_REPORTS, roles.REVIEW_REPORTS)))
        if not (works_on_reports and self.user.has_perm(roles.VIEW_PERSONAL_DETAILS)):
            message = gettext("This user may not open new reports, and so would get no e-mail.")
            raise ValidationError({"user": message})


class Alert(models.Model):
    """One e-mail to one person. It holds no text, which is written when it is sent."""

    class Kind(models.TextChoices):
        NOTICE = "notice", _("Deaths or missing people")
        RETURNED = "returned", _("Returned")
        INQUIRY = "inquiry", _("An inquiry's report is overdue")
        RECOMMENDATION = "recommendation", _("A recommendation is overdue")
        COMPENSATION = "compensation", _("Compensation is overdue")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+", verbose_name=_("user"))
    accident = models.ForeignKey(
        "accidents.Accident", models.CASCADE, "+", verbose_name=_("accident"), db_index=False
    )
    kind = models.CharField(_("subject"), max_length=24, choices=Kind.choices)
    #: Tells two of a kind apart: the version that was returned, or the day that was missed.
    occasion = public(models.CharField(max_length=24, blank=True, editable=False))
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    #: NULL once it is sent or given up.
    next_try_at = models.DateTimeField(
        _("next try"), null=True, blank=True, default=timezone.now, db_index=True
    )
    tries = models.PositiveIntegerField(_("tries"), default=0)
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)
    failure = public(models.CharField(_("last failure"), max_length=250, blank=True))

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("e-mail message")
        verbose_name_plural = _("e-mail messages")
        constraints = [
            models.UniqueConstraint(
                fields=["accident", "kind", "occasion", "user"], name="alert_sent_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.accident.reference}: {self.get_kind_display()}"
