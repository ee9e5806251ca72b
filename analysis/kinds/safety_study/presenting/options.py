"""Steps 3 and 4."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Block, Cell, Column, Note, Table, format_number
from analysis.engines.assessment.results import Appraised, Assessment
from analysis.engines.assessment.study import FIGURES, Appraisal, Effect, Study
from analysis.kinds.safety_study import choices
from analysis.kinds.safety_study.calculating import AMOUNT, MONEY
from analysis.kinds.safety_study.presenting.risks import figure_label, format_of, level
from analysis.kinds.safety_study.presenting.tracing import Trace, marked_table
from analysis.kinds.safety_study.schema import figure_path

AVERTED = {
    "deaths": gettext_lazy("Deaths averted"),
    "frequency": gettext_lazy("Accidents averted"),
    "oil_tonnes": gettext_lazy("Tonnes of oil averted"),
    "share": gettext_lazy("Share averted"),
}
_UNITS = {
    "deaths": gettext_lazy("%(currency)s a death averted"),
    "frequency": gettext_lazy("%(currency)s an accident averted"),
    "oil_tonnes": gettext_lazy("%(currency)s a tonne of oil averted"),
    "share": gettext_lazy("%(currency)s for the whole risk"),
}


def unit(method: Appraisal) -> str:
    return str(_UNITS[method.averting]) % {"currency": method.currency}


def effects(study: Study, found: Assessment, trace: Trace) -> list[Block]:
    if not study.options:
        return []
    slugs = {path: trace.runs[o.run].model.slug for path, o in trace.origins.items() if o.run}
    links = {path: {"model": slug} for path, slug in slugs.items()}
    labels = dict(choices.levers(study.model_dump(), links))
    rows = [
        [
            Cell(study.options[at[1]].name),
            Cell(str(labels.get(effect.acts_on, effect.acts_on))),
            Cell(_in_words(effect)),
            trace.marks([".".join(map(str, at))]),
        ]
        for effect, at in study.effects()
    ]
    columns = [Column(_("Option")), Column(_("Acts on")), Column(_("Change"))]
    return [
        marked_table(_("What each option changes"), columns, rows),
        _residual(study, found, trace),
    ]


def _in_words(effect: Effect) -> str:
    if effect.factor is not None:
        return format_number(100 * (effect.factor - 1), "+,.6g") + "%"
    if effect.new_value is not None:
        return _("Set to %(value)s") % {"value": format_number(effect.new_value, ",.12g")}
    return _("In force")


def _residual(study: Study, found: Assessment, trace: Trace) -> Table:
    rows = []
    for option, states in enumerate(found.residual):
        for risk, (before, after) in enumerate(zip(found.risks, states, strict=True)):
            for figure in FIGURES:
                was, now = before.figures.get(figure), after.figures.get(figure)
                paths = [figure_path(risk, figure, option), figure_path(risk, figure)]
                if was != now:
                    rows.append(
                        [
                            Cell(study.options[option].name),
                            Cell(f"{study.risks[risk].name}: {figure_label(study, figure)}"),
                            Cell(was, trace.link(paths[1]), format_of(figure)),
                            Cell(now, trace.link(*paths), format_of(figure)),
                            level(after.placing),
                            trace.derived_marks([*paths, f"options.{option}.effects"]),
                        ]
                    )
    columns = [Column(_("Option")), Column(_("Figure")), Column(_("Without"), AMOUNT)]
    columns += [Column(_("With"), AMOUNT), Column(_("Level with it"))]
    note = _("Only the figures that an option changes are listed.")
    return marked_table(_("The risks with each option"), columns, rows, note)


def costs(study: Study, found: Assessment, trace: Trace) -> list[Block]:
    if not study.options:
        return []
    method = study.appraisal
    title = _("Cost of averting, in %(unit)s") % {"unit": unit(method)}
    blocks: list[Block] = [_prices(study, trace), _averting(title, method, found.options, trace)]
    if found.corrected:
        title = _("Corrected, in %(unit)s") % {"unit": unit(method.corrected())}
        blocks += [
            Note(_why_corrected(method), warning=True),
            _averting(title, method.corrected(), found.corrected, trace),
        ]
    if any(each.benefit is None for each in found.options):
        message = _(
            "Where a risk has no loss an accident, the benefit and the net cost are unknown, and "
            "the option is judged on its gross cost."
        )
        blocks.append(Note(message))
    return blocks


def _why_corrected(method: Appraisal) -> str:
    share = _("Dividing by a share of the risk ignores how large the risk is.")
    whole = _("Counting one whole loss assumes that the accident is certain and wholly averted.")
    return " ".join(
        [share] * (method.averting == "share")
        + [whole] * (method.benefit == "whole-loss")
        + [_("The next table uses the harm and the loss that each option is expected to avert.")]
    )


def _prices(study: Study, trace: Trace) -> Table:
    rows = [
        [
            Cell(option.name),
            *(
                Cell(getattr(option.cost, name), trace.link(f"options.{row}.cost.{name}"))
                for name in ("initial", "yearly", "life_years")
            ),
            trace.marks([f"options.{row}.cost.{name}" for name in ("initial", "yearly")]),
        ]
        for row, option in enumerate(study.options)
    ]
    columns = [Column(_("Option")), Column(_("At the start"), MONEY), Column(_("Each year"), MONEY)]
    title = _("Costs, in %(currency)s") % {"currency": study.appraisal.currency}
    return marked_table(title, [*columns, Column(_("Life in years"), "d")], rows)


def _averting(title: str, method: Appraisal, results: Sequence[Appraised], trace: Trace) -> Table:
    rows = []
    for row, (option, result) in enumerate(zip(trace.study.options, results, strict=True)):
        paths = trace.of_option(row)
        derived = [result.benefit, result.averted, result.gross, result.net]
        rows.append(
            [
                Cell(option.name),
                Cell(result.cost),
                *(Cell(value, trace.link(*paths)) for value in derived),
                trace.derived_marks(paths),
            ]
        )
    with_injuries = method.averting == "deaths" and trace.study.counts_injuries
    columns = [
        Column(_("Option")),
        Column(_("Cost"), MONEY),
        Column(_("Benefit"), MONEY),
        Column(
            _("Equivalent deaths averted") if with_injuries else str(AVERTED[method.averting]),
            AMOUNT,
        ),
        Column(_("Gross"), MONEY),
        Column(_("Net"), MONEY),
    ]
    note = _(
        "Over each option's life, with money discounted at %(rate)s%% a year. Gross is the cost "
        "over what is averted. Net takes the benefit off the cost first."
    ) % {"rate": format_number(method.discount_percent, "g")}
    if method.discounts_harm:
        note += " " + _("What is averted is discounted too.")
    return marked_table(title, columns, rows, note)
