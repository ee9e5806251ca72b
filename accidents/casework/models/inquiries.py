from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.casework.choices import DayKind
from accidents.casework.models.base import CasePart, day, optional_date
from accidents.choices import RecommendationStatus
from accidents.models.fields import choice, constrained, line, paragraph, whole_number
from noupath.privacy import erasable, personal

# A link that a part cannot do without is DO_NOTHING. The rules refuse to remove what it points
# to, and the database checks it when the transaction ends.


@constrained
class Inquiry(CasePart):
    PAST_DATES = ("appointed_on", "reported_on")

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "inquiries")
    authority = models.ForeignKey(
        "Authority",
        models.PROTECT,
        "+",
        verbose_name=_("appointed by"),
    )
    appointed_on = models.DateField(_("date of appointment"))
    order_number = erasable(line(_("number of the order"), 100))
    members = personal(paragraph(_("members"), help_text=_("One on each line, the head first.")))
    days_allowed = whole_number(
        _("days allowed"),
        1,
        1000,
        help_text=_("They are counted from the day after the appointment."),
    )
    day_kind = choice(_("which days count"), DayKind)
    reported_on = optional_date(_("date of its report"))
    findings = personal(paragraph(_("findings")))
    document = models.ForeignKey(
        "accidents.Attachment",
        models.SET_NULL,
        "+",
        verbose_name=_("its report"),
        null=True,
        blank=True,
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("inquiry")
        verbose_name_plural = _("inquiries")

    def __str__(self) -> str:
        return f"{getattr(self, 'authority', '')}, {day(self.appointed_on)}"

    def clean(self) -> None:
        if self.days_allowed and not self.day_kind:
            raise ValidationError({"day_kind": gettext("Say which days count.")})
        if self.reported_on and self.appointed_on and self.reported_on < self.appointed_on:
            raise ValidationError({"reported_on": gettext("This is before the appointment.")})


class Extension(CasePart):
    PAST_DATES = ("granted_on",)

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "extensions")
    inquiry = models.ForeignKey(Inquiry, models.DO_NOTHING, "extensions", verbose_name=_("inquiry"))
    granted_on = optional_date(_("date granted"))
    until = models.DateField(_("new deadline"))
    grounds = personal(line(_("grounds"), 300))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("extension")
        verbose_name_plural = _("extensions")

    def __str__(self) -> str:
        return gettext("Extended to %(date)s") % {"date": day(self.until)}


@constrained
class Answer(CasePart):
    """What the addressee said of a recommendation. The latest answer sets its status."""

    PAST_DATES = ("answered_on",)

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "answers")
    recommendation = models.ForeignKey(
        "accidents.Recommendation", models.DO_NOTHING, "answers", verbose_name=_("recommendation")
    )
    answered_on = models.DateField(_("date of the answer"))
    text = personal(models.TextField(_("answer")))
    status = models.CharField(
        _("where the recommendation now stands"),
        max_length=24,
        choices=RecommendationStatus.choices,
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("answer to a recommendation")
        verbose_name_plural = _("answers to recommendations")

    def __str__(self) -> str:
        return gettext("Answer of %(date)s") % {"date": day(self.answered_on)}


class Closure(CasePart):
    """A case is closed while it has one. Opening it again removes the row, but not its history."""

    PAST_DATES = ("closed_on",)

    accident = models.ForeignKey("accidents.Accident", models.CASCADE, "closures")
    closed_on = models.DateField(_("date closed"))
    note = personal(paragraph(_("why it is closed")))
    left_open = personal(paragraph(_("still open when it was closed")))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("closing of the case")
        verbose_name_plural = _("closings of the case")

    def __str__(self) -> str:
        return gettext("Closed on %(date)s") % {"date": day(self.closed_on)}
