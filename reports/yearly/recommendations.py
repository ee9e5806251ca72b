"""Safety recommendations that still await action."""

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.choices import RecommendationStatus
from accidents.models import Recommendation
from analysis.blocks import Column, Paragraph, Table, local_digits
from reports.wording import fill, local_date
from reports.yearly.scope import Scope, Section

LISTED = 40


def section(scope: Scope) -> Section:
    title = _("Open safety recommendations")
    waiting = Recommendation.objects.filter(
        status__in=[RecommendationStatus.OPEN, RecommendationStatus.IN_PROGRESS],
        accident__in=scope.to_date.accidents().order_by().values("pk"),
    )
    if not (count := waiting.count()):
        sentence = _("No recommendation from this period or an earlier one is open.")
        return Section(title, [Paragraph(sentence)])
    lead = fill(
        ngettext(
            "%(count)s safety recommendation from this period or earlier is still open "
            "(overdue: %(overdue)s).",
            "%(count)s safety recommendations from this period or earlier are still open "
            "(overdue: %(overdue)s).",
            count,
        ),
        count=count,
        overdue=waiting.filter(due_on__lt=scope.provenance.read_at.date()).count(),
    )
    listed = waiting.order_by(F("due_on").asc(nulls_last=True), "pk")[:LISTED]
    labels = [_("Recommendation"), _("Addressed to"), _("Accident"), _("Due"), _("Status")]
    shortened = fill(_("Only the %(count)s that fall due first are listed."), count=LISTED)
    table = Table(
        _("Recommendations that await action"),
        [Column(label) for label in labels],
        [
            [
                entry.text,
                entry.addressee,
                f"{entry.accident.reference}\n{local_digits(str(entry.accident.date))}",
                local_date(entry.due_on) if entry.due_on else None,
                entry.get_status_display(),
            ]
            for entry in listed.prefetch_related("accident__source")
        ],
        note=shortened if count > LISTED else "",
    )
    return Section(title, [Paragraph(lead), table], [lead])
