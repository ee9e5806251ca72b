"""Why the period's accidents happened, as the investigators coded it."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from accidents.choices import CauseGroup
from analysis.blocks import BarChart, Bars, Block, Column, Paragraph, Table
from analysis.causes import CauseWeight, cause_weights
from reports.wording import fill, percent
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_value

LISTED = 15


def section(scope: Scope) -> Section:
    title = _("Causes")
    if not scope.total.accidents:
        return scope.empty(title)
    weights = cause_weights(scope.selection.accidents())
    if not weights:
        return Section(title, [Paragraph(_("No accident of this period has coded causes."))])
    whole = sum(entry.weight for entry in weights)
    groups = by_group((entry.cause.group, entry.weight) for entry in weights)
    lead = fill(
        _(
            "Causes are coded for %(coded)s of the %(total)s accidents. By group, their weight is: "
            "%(groups)s."
        ),
        coded=round(whole),
        total=scope.total.accidents,
        groups=shares_in_words(groups),
    )
    explanation = _(
        "Each accident weighs 1, shared among its causes equally unless the investigator set the "
        "shares."
    )
    blocks: list[Block] = [
        Paragraph(f"{lead} {explanation}"),
        _groups(groups),
        _leading(weights, whole),
    ]
    tallies = [of_value(f"cause/{w.cause.code}", title, str(w.cause), w.weight) for w in weights]
    return Section(title, blocks, [lead], tallies)


def by_group(weights: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Summed weights under each group's name, the heaviest first."""
    sums = dict.fromkeys(CauseGroup.values, 0.0)
    for group, weight in weights:
        sums[group] += weight
    ranked = sorted(sums.items(), key=lambda entry: -entry[1])
    return {str(CauseGroup(group).label): weight for group, weight in ranked}


def shares_in_words(groups: dict[str, float]) -> str:
    whole = sum(groups.values())
    return ", ".join(f"{name.lower()} {percent(w, whole)}" for name, w in groups.items() if w)


def _groups(groups: dict[str, float]) -> BarChart:
    whole = sum(groups.values())
    table = Table(
        _("Causes by group"),
        [Column(_("Group")), Column(_("Weight"), ",.1f"), Column(_("Share"), ".1%")],
        [[name, weight, weight / whole] for name, weight in groups.items()],
        total=[_("Total"), whole, 1],
    )
    bars = Bars(_("Weight"), list(groups.values()))
    return BarChart(table.title, list(groups), [bars], True, ",.1f", table=table)


def _leading(weights: list[CauseWeight], whole: float) -> BarChart:
    listed, rest = weights[:LISTED], sum(entry.weight for entry in weights[LISTED:])
    names = [str(entry.cause) for entry in listed]
    values: list[float | None] = [entry.weight for entry in listed]
    rows: list[list[str | float | None]] = [
        [name, e.cause.get_group_display(), e.accidents, e.weight, e.weight / whole]
        for name, e in zip(names, listed, strict=True)
    ]
    if rest:
        names.append(_("All other causes"))
        values.append(None)
        rows.append([names[-1], "", "", rest, rest / whole])
    table = Table(
        _("The leading causes"),
        [
            *(Column(_("Cause")), Column(_("Group")), Column(_("Accidents"), ",d")),
            *(Column(_("Weight"), ",.1f"), Column(_("Share"), ".1%")),
        ],
        rows,
        total=[_("Total"), "", "", whole, 1],
        note=_("An accident with several causes is counted under each, but weighs 1 in all."),
    )
    return BarChart(table.title, names, [Bars(_("Weight"), values)], True, ",.1f", table=table)
