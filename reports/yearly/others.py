"""Accidents and totals known from elsewhere. They stand beside ours and are never added."""

from collections.abc import Sequence

from django.db.models import Sum
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.blocks import Block, Column, Paragraph, Table, local_digits
from noupath.models import in_language
from reports import descriptions
from reports.measures import MEASURES, value_of
from reports.office.models import OtherCount
from reports.wording import fill
from reports.yearly.scope import Scope, Section

MOST_COUNTS, MOST_LEFT_OUT = 8, 4


def section(scope: Scope) -> Section:
    blocks: list[Block] = []
    details: list[Block] = []
    findings: list[str] = []
    if counts := _counts(scope):
        findings += filter(None, [_range(scope, counts)])
        explanation = _(
            "Compilers differ in what they hear of and in what they call an accident. Their "
            "counts are never added to this report's."
        )
        blocks += [Paragraph(" ".join([*findings, explanation]))]
        blocks += [_table(scope, _("Counts published by others"), counts[:MOST_COUNTS])]
        if len(counts) > MOST_COUNTS:
            details += [_table(scope, _("All counts published by others"), counts)]
    if left_out := sum(records for _source, records in scope.provenance.left_out):
        sentence = ngettext(
            "%(count)s accident is known from elsewhere and has not been matched to a record of "
            "the register. It is not counted.",
            "%(count)s accidents are known from elsewhere and have not been matched to records of "
            "the register. They are not counted.",
            left_out,
        )
        accidents = scope.selection.left_out(scope.timeline.basis)
        if dead := accidents.aggregate(dead=Sum("deaths"))["dead"]:
            sentence += " " + _("The number of deaths reported there is %(dead)s.")
        findings.append(fill(sentence, count=left_out, dead=dead))
        worst = descriptions.first_of(descriptions.worst_first(accidents), MOST_LEFT_OUT)
        note = fill(_("Only the %(count)s worst are listed."), count=len(worst))
        title = _("Accidents known from elsewhere, which are not counted")
        blocks += [Paragraph(findings[-1])]
        blocks += [descriptions.table(title, worst, note if left_out > len(worst) else "")]
    return Section(blocks, findings, details=details)


def _counts(scope: Scope) -> list[OtherCount]:
    """They are of the whole country and of calendar years, so they fit no narrower report."""
    if scope.filters or scope.selection.fiscal or scope.provenance.is_synthetic:
        return []
    return list(
        OtherCount.objects.filter(first_year__gte=scope.first_year, last_year__lte=scope.last_year)
    )


def _range(scope: Scope, counts: Sequence[OtherCount]) -> str:
    period = (scope.first_year, scope.last_year)
    alike = [c for c in counts if (c.first_year, c.last_year) == period and c.accidents]
    if not alike:
        return ""
    alike.sort(key=lambda count: count.accidents or 0)
    low, high = alike[0], alike[-1]
    if low.accidents == high.accidents:
        sentence = _("For %(period)s, the count of accidents published by %(who)s is %(low)s.")
    else:
        sentence = _(
            "Published counts for %(period)s range from %(low)s accidents (%(who)s) to %(high)s "
            "(%(other)s)."
        )
    return fill(
        sentence, period=scope.period, low=low.accidents, who=low, high=high.accidents, other=high
    )


def _table(scope: Scope, title: str, counts: Sequence[OtherCount]) -> Table:
    def years(count: OtherCount) -> str:
        return local_digits("–".join(map(str, dict.fromkeys([count.first_year, count.last_year]))))

    notes = [f"{c}, {years(c)}: {text}" for c in counts if (text := in_language(c.note, c.note_bn))]
    if not all(count.is_verified for count in counts):
        notes.append(_("Others' figures are copied from the press, and not all are verified."))
    rows = [[str(c), years(c), *(getattr(c, name) for name in MEASURES)] for c in counts]
    ours = [_("This report"), scope.period, *(value_of(scope.total, name) for name in MEASURES)]
    numbers = [Column(str(label), ",d") for label in MEASURES.values()]
    columns = [Column(_("Counted by")), Column(_("Period")), *numbers]
    return Table(title, columns, [ours, *rows], note="\n".join(notes))
