"""Step 5."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import (
    BarChart,
    Bars,
    Block,
    Bullets,
    Cell,
    Column,
    Heading,
    Note,
    Paragraph,
    Table,
    format_number,
)
from analysis.blocks.tables import Row
from analysis.engines.assessment.results import Appraised, Assessment, Robustness, Upset
from analysis.engines.assessment.study import Study
from analysis.kinds.safety_study.calculating import MONEY, SHARE
from analysis.kinds.safety_study.presenting.options import unit
from analysis.kinds.safety_study.presenting.tracing import Trace, marked_table

VERDICTS = {
    "pays": gettext_lazy("Recommended: it pays for itself"),
    "worthwhile": gettext_lazy("Recommended: within the threshold"),
    "too-dear": gettext_lazy("Dearer than the threshold"),
    "unjudged": gettext_lazy("No threshold to judge it by"),
    "no-effect": gettext_lazy("It averts nothing"),
    "no-cost": gettext_lazy("Not ranked: its cost is not known"),
}
_UPSETS = {
    "frequency": gettext_lazy("the frequency of “%(name)s”"),
    "consequence": gettext_lazy("the consequences of “%(name)s”"),
    "cost": gettext_lazy("the cost of “%(name)s”"),
    "effect": gettext_lazy("the effect of “%(name)s”"),
    "discount": gettext_lazy("the discount rate"),
}
#: The chances of staying first from which a lead is called firm, and likely.
FIRM, LIKELY = 0.9, 0.6


def judged_cost(result: Appraised) -> float | None:
    return result.gross if result.net is None else result.net


def conclusion(study: Study, found: Assessment) -> str:
    if not found.robustness:
        if any(each.verdict == "no-cost" for each in found.options):
            return _("No option is ranked. Give the costs in step 4.")
        return _("None of the options reduces the risk.")
    row = found.ranking[0]
    best, chance = found.options[row], found.robustness.options[row].first
    names = {
        "option": study.options[row].name,
        "cost": format_number(judged_cost(best)),
        "unit": unit(study.appraisal),
        "chance": format_number(chance, SHARE),
    }
    verdict = {
        "pays": _("It pays for itself in losses averted."),
        "worthwhile": _("It is within the threshold."),
        "too-dear": _("Even so it is dearer than the threshold, and no option is recommended."),
        "unjudged": _("Set a threshold to judge whether that is worth paying."),
    }[best.verdict]
    opening = (
        _("“%(option)s” ranks first, at a gross cost of %(cost)s %(unit)s.")
        if best.net in (None, best.gross)
        else _(
            "“%(option)s” ranks first, at a net cost of %(cost)s %(unit)s, once the losses that "
            "it averts are taken off."
        )
    )
    sentences = [opening % names, verdict]
    if sum(each.cost is not None for each in found.options) > 1:
        lead = _("The lead is uncertain: it stays first in only %(chance)s of the draws.")
        if chance >= FIRM:
            lead = _("The lead is firm: it stays first in %(chance)s of the draws.")
        elif chance >= LIKELY:
            lead = _("The lead is likely, but not firm: it stays first in %(chance)s of the draws.")
        sentences.append(lead % names)
    if found.corrected:
        sentences.append(_("This is not the usual method: see the correction in step 4."))
    return " ".join(sentences)


def recommendation(study: Study, found: Assessment, trace: Trace) -> list[Block]:
    remarks = [Paragraph(line) for line in study.decision.remarks.splitlines() if line.strip()]
    blocks: list[Block] = []
    if study.options:
        blocks += [_ranks(study, found, trace), *_still_intolerable(study, found)]
    if found.robustness:
        blocks.append(Heading(_("How far the ranking holds"), 2))
        blocks += _robustness(study, found, found.robustness)
    return [*blocks, Heading(_("Remarks"), 2), *remarks] if remarks else blocks


def _ranks(study: Study, found: Assessment, trace: Trace) -> Table:
    rows = [
        [
            Cell(study.options[row].name),
            Cell((result := found.options[row]).rank),
            Cell(judged_cost(result), trace.link(*trace.of_option(row))),
            Cell(str(VERDICTS[result.verdict])),
            trace.derived_marks(trace.of_option(row)),
        ]
        for row in found.ranking
    ]
    columns = [Column(_("Option")), Column(_("Rank"), "d"), Column(unit(study.appraisal), MONEY)]
    notes = [
        _(
            "Ranked by net cost, or by gross where the benefit is unknown. Those that pay for "
            "themselves lead, in order of gross cost. Each is judged alone, so effects do not add."
        )
    ]
    if (threshold := study.decision.threshold) is not None:
        names = {"amount": format_number(threshold), "unit": unit(study.appraisal)}
        notes.append(_("The threshold is %(amount)s %(unit)s.") % names)
        notes += [_("It is assumed.")] * trace.study.is_assumed("decision.threshold")
    return marked_table(_("Ranking"), [*columns, Column(_("Verdict"))], rows, " ".join(notes))


def _still_intolerable(study: Study, found: Assessment) -> list[Block]:
    names = [
        risk.name
        for risk, *states in zip(study.risks, found.risks, *found.residual, strict=True)
        if all(state.placing and state.placing.level == "intolerable" for state in states)
    ]
    message = _(
        "Still intolerable, whichever one option is taken: %(risks)s. Such a risk must be reduced "
        "whatever the cost, so combine options or find stronger ones."
    )
    return [Note(message % {"risks": "; ".join(names)}, warning=True)] if names else []


def _robustness(study: Study, found: Assessment, tested: Robustness) -> list[Block]:
    priced = [row for row in found.ranking if found.options[row].cost is not None]
    pairs = [(study.options[row].name, tested.options[row]) for row in priced]
    has_threshold = study.decision.threshold is not None
    rows: list[Row] = []
    for row, (name, c) in zip(priced, pairs, strict=True):
        is_judged = has_threshold or found.options[row].benefit is not None
        worthwhile = c.worthwhile if is_judged else None
        rows.append([name, c.first, c.same_rank, worthwhile, c.low, c.high])
    table = Table(
        _("Each option over the draws"),
        [
            Column(_("Option")),
            Column(_("Comes first"), SHARE),
            Column(_("Keeps its rank"), SHARE),
            Column(_("Within the threshold") if has_threshold else _("Pays for itself"), SHARE),
            Column(_("5th percentile"), MONEY),
            Column(_("95th percentile"), MONEY),
        ],
        rows,
        note=_("The percentiles are of the cost that is ranked, in %(unit)s.")
        % {"unit": unit(study.appraisal)},
    )
    method = _(
        "Every frequency, consequence, cost and effect was drawn %(draws)s times, independently, "
        "from the range given for it. Those ranges are judgements, and not measurements. The "
        "whole order held in %(share)s of the draws."
    ) % {"draws": format_number(tested.draws), "share": format_number(tested.same_order, SHARE)}
    if len(pairs) == 1:
        return [Paragraph(method), table]
    title, firsts = _("Chance of coming first"), [chances.first for _name, chances in pairs]
    chart = BarChart(title, [name for name, _c in pairs], [Bars(title, firsts)], True, SHARE)
    return [Paragraph(method), chart, table, *_what_would_change_it(study, pairs[0][0], tested)]


def _what_would_change_it(study: Study, best: str, tested: Robustness) -> list[Block]:
    names = {
        "option": best,
        "tried": format_number(tested.tried),
        "count": format_number(len(tested.upsets)),
        "rise": format_number((tested.switching_cost or 1) - 1, ",.0%"),
    }
    sentences = [
        _(
            "Each input was also moved alone to both ends of its range, and the discount rate "
            "halved and doubled. Another option came first in %(count)s of these %(tried)s trials."
        )
    ]
    if tested.switching_cost:
        sentences.insert(0, _("“%(option)s” stays first until its cost rises by %(rise)s."))
    upsets = [_upset(study, upset) for upset in tested.upsets]
    return [Paragraph(" ".join(sentences) % names), *[Bullets(upsets)] * bool(upsets)]


def _upset(study: Study, upset: Upset) -> str:
    rows = study.options if upset.what in ("cost", "effect") else study.risks
    return _("With %(input)s multiplied by %(factor)s, “%(option)s” comes first.") % {
        "input": str(_UPSETS[upset.what]) % {"name": rows[upset.row].name},
        "factor": format_number(upset.factor, ".3g"),
        "option": study.options[upset.leader].name,
    }
