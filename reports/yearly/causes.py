"""Why the period's accidents happened, as the investigators coded it."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from accidents.choices import CauseGroup
from analysis.blocks import BarChart, Bars, Block, Column, Paragraph, Table
from analysis.causes import CauseWeight, cause_weights
from reports.wording import fill, percent
from reports.yearly.scope import FEWEST_FOR_TABLES, Scope, Section
from reports.yearly.tallies import of_value

LEADING, LISTED, NAMED = 6, 25, 3


def section(scope: Scope) -> Section:
    weights = cause_weights(scope.accidents)
    tallies = [
        of_value(f"cause/{w.cause.code}", _("Causes"), str(w.cause), w.weight) for w in weights
    ]
    if scope.has_few:
        return Section(tallies=tallies)  # Each account gives its own.
    if not weights:
        return Section(findings=[_("The causes of these accidents have not been coded yet.")])
    whole = sum(entry.weight for entry in weights)
    finding = _finding(scope, weights, whole)
    if round(whole) < FEWEST_FOR_TABLES:
        return Section([Paragraph(finding)], [finding], tallies)
    groups = by_group((entry.cause.group, entry.weight) for entry in weights)
    explanation = fill(
        _(
            "An accident with several causes is shared among them. By group, the shares are: "
            "%(groups)s."
        ),
        groups=shares_in_words(groups),
    )
    blocks: list[Block] = [
        Paragraph(f"{finding} {explanation}"),
        _shares(_("The leading causes"), weights, whole, LEADING),
    ]
    details = [_groups(groups)]
    if len(weights) > LEADING:
        details.append(_shares(_("Causes by share"), weights, whole, LISTED))
    return Section(blocks, [finding], tallies, details=details)


def _finding(scope: Scope, weights: list[CauseWeight], whole: float) -> str:
    coded = fill(
        _("Causes are coded for %(coded)s of the %(total)s accidents."),
        coded=round(whole),
        total=scope.total.accidents,
    )
    if round(whole) < FEWEST_FOR_TABLES:
        sentence = _("That is too few to rank them. They include: %(causes)s.")
        names = [str(entry.cause) for entry in weights[:NAMED]]
    else:
        sentence = _("Among those, the largest shares are: %(causes)s.")
        names = [f"{entry.cause} {percent(entry.weight, whole)}" for entry in weights[:NAMED]]
        if 2 * whole < scope.total.accidents:
            sentence += " " + _("The other accidents may have had different causes.")
    return f"{coded} {fill(sentence, causes='; '.join(names))}"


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


def _shares(title: str, weights: list[CauseWeight], whole: float, most: int) -> BarChart:
    listed, rest = weights[:most], sum(entry.weight for entry in weights[most:])
    names = [str(entry.cause) for entry in listed]
    shares: list[float | None] = [entry.weight / whole for entry in listed]
    rows: list[list[str | float | None]] = [
        [name, share, entry.accidents]
        for name, share, entry in zip(names, shares, listed, strict=True)
    ]
    if rest:
        names.append(_("All other causes"))
        shares.append(None)
        rows.append([names[-1], rest / whole, ""])
    table = Table(
        title,
        [
            Column(_("Cause")),
            Column(_("Share"), ".1%"),
            Column(_("Accidents with this cause"), ",d"),
        ],
        rows,
        total=[_("Total"), 1, ""],
    )
    return BarChart(title, names, [Bars(_("Share"), shares)], True, ".1%", table=table)
