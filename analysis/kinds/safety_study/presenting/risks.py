"""Steps 1 and 2."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Block, Cell, Column, Matrix, Note, Table, format_number
from analysis.engines.assessment.matrix import CONSEQUENCES, PERIODS, Band, Placing
from analysis.engines.assessment.results import Assessment
from analysis.engines.assessment.study import FIGURE_LABELS, FIGURES, TOPICS, Figure, Study
from analysis.kinds.safety_study.calculating import AMOUNT, MONEY
from analysis.kinds.safety_study.presenting.tracing import Trace, marked_table
from analysis.kinds.safety_study.schema import figure_path

LEVELS = {
    "negligible": gettext_lazy("Negligible"),
    "tolerable": gettext_lazy("Tolerable"),
    "intolerable": gettext_lazy("Intolerable"),
}
SHADES = {"negligible": 0, "tolerable": 2, "intolerable": 4}


def figure_label(study: Study, figure: Figure) -> str:
    label = _(FIGURE_LABELS[figure])
    return f"{label} ({study.appraisal.currency})" if figure == "loss" else label


def format_of(figure: Figure) -> str:
    return MONEY if figure == "loss" else AMOUNT


def level(placing: Placing | None) -> Cell:
    if not placing:
        return Cell(_("Not placed"))
    return Cell(str(LEVELS[placing.level]), shade=SHADES[placing.level])


def hazards(study: Study) -> list[Block]:
    rows = [
        [
            hazard.name,
            _(TOPICS[hazard.topic]),
            "; ".join(risk.name for risk in study.risks if hazard.name in risk.hazards)
            or _("Not assessed"),
            hazard.note,
        ]
        for hazard in study.hazards
        if hazard.applies
    ]
    width = 4 if any(row[3] for row in rows) else 3
    labels = [_("Hazard"), _("Topic"), _("Leads to"), _("Evidence or remark")][:width]
    table = Table(_("Hazards that apply"), [*map(Column, labels)], [row[:width] for row in rows])
    return [table] if rows else []


def risks(study: Study, found: Assessment, trace: Trace) -> list[Block]:
    if not study.risks:
        return []
    rows = [
        [
            Cell(risk.name),
            Cell(figure_label(study, figure)),
            Cell(value, trace.link(path := figure_path(row, figure)), format_of(figure)),
            trace.source(path),
            trace.marks([path]),
        ]
        for row, risk in enumerate(study.risks)
        for figure in FIGURES
        if (value := getattr(risk, figure)) is not None
    ]
    columns = [
        Column(_("Risk")),
        Column(_("Figure")),
        Column(_("Value"), AMOUNT),
        Column(_("From")),
    ]
    blocks: list[Block] = [
        marked_table(_("The risks as they stand"), columns, rows),
        _matrix(study, found),
        _levels(study, found, trace),
    ]
    if study.counts_injuries:
        sentence = _(
            "Injuries count as equivalent deaths, as in IMO's guidelines: ten severe injuries or "
            "a hundred minor ones equal one death. This holds for the matrix and for the ranking."
        )
        blocks.append(Note(sentence))
    if not all(state.placing for state in found.risks):
        needs = [_(CONSEQUENCES[study.matrix.severity_by])]
        needs += [_("Ships exposed")] * (study.matrix.per == "ship-year")
        message = _("To be placed on this matrix, a risk needs: %(figures)s.")
        blocks.append(Note(message % {"figures": "; ".join(needs)}, warning=True))
    return blocks


def _band_name(study: Study, band: Band) -> str:
    return band.name if study.matrix.is_edited else _(band.name)


def _matrix(study: Study, found: Assessment) -> Matrix:
    matrix = study.matrix

    def heading(band: Band) -> str:
        lowest = format_number(band.lowest, ",.12g")
        return _("%(band)s\nfrom %(lowest)s") % {"band": _band_name(study, band), "lowest": lowest}

    def cell(row: int, column: int) -> Cell:
        placing = Placing(row, column, matrix.frequencies[row].level(column))
        pairs = zip(study.risks, found.risks, strict=True)
        names = [f"• {risk.name}" for risk, state in pairs if state.placing == placing]
        index = format_number(placing.risk_index) if matrix.standard == "imo" else ""
        return Cell("\n".join(names) or index, shade=SHADES[placing.level])

    title = _(str(matrix.model_config["title"]))
    if matrix.is_edited and matrix.standard != "own":
        title = _("%(matrix)s, edited") % {"matrix": title}
    key = _(
        "Pale is negligible. Amber is tolerable if made as low as reasonably practicable. "
        "Dark red is intolerable."
    )
    ours = {
        "dnv": _("DNV describes the severities under 3 tonnes in words; those limits are assumed."),
        "imo": _("The numbers are risk indices. IMO gives them no levels; these are assumed."),
        "own": "" if matrix.is_edited else _("These bands are a starting point, and no standard."),
    }
    order = range(len(matrix.frequencies))[::-1]
    return Matrix(
        title,
        [heading(matrix.frequencies[row]) for row in order],
        [heading(band) for band in matrix.severities],
        [[cell(row, column) for column in range(len(matrix.severities))] for row in order],
        row_label=_(PERIODS[matrix.per]),
        column_label=_("Equivalent deaths an accident")
        if matrix.severity_by == "deaths" and study.counts_injuries
        else figure_label(study, matrix.severity_by),
        note=f"{key} {ours[matrix.standard]}".strip(),
    )


def _levels(study: Study, found: Assessment, trace: Trace) -> Table:
    matrix, has_index = study.matrix, study.matrix.standard == "imo"
    rows = []
    for row, (risk, state) in enumerate(zip(study.risks, found.risks, strict=True)):
        at = state.placing
        bands = [matrix.frequencies[at.row], matrix.severities[at.column]] if at else []
        rows.append(
            [
                Cell(risk.name),
                *([Cell(_band_name(study, band)) for band in bands] or [Cell(None)] * 2),
                *[Cell(at.risk_index if at else None)] * has_index,
                level(at),
                trace.derived_marks(figure_path(row, f) for f in ("frequency", matrix.severity_by)),
            ]
        )
    columns = [Column(_("Risk")), Column(_("Frequency")), Column(_("Severity"))]
    columns += [*[Column(_("Risk index"), "d")] * has_index, Column(_("Level"))]
    return marked_table(_("Where each risk lies"), columns, rows)
