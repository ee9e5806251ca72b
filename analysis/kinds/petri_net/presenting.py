"""A solved net as blocks."""

from django.utils.translation import gettext as _

from analysis.blocks import BarChart, Bars, Block, Column, Heading, Note, Table, format_number
from analysis.diagrams.petri_net import draw_net
from analysis.engines.petri import Net, Solution
from analysis.engines.petri.solution import Chance

MOST_BARS = 15


def present(net: Net, solution: Solution) -> list[Block]:
    return [
        *_chances(net, solution),
        draw_net(net),
        *_sensitivity(net, solution),
        *_behaviour(net, solution),
    ]


def _name(net: Net, code: str) -> str:
    name = net.by_code[code].name
    return name if name.casefold() == code.casefold() else f"{name} ({code})"


def _chances(net: Net, solution: Solution) -> list[Block]:
    if not solution.chances:
        return [Note(_("Choose a goal to get its probability and its sensitivity."))]
    goal = net.by_code[net.goal].name if net.goal else ""
    named = [(f"{goal}: {name}", solution.cases[code]) for code, name in net.case_names().items()]
    named += [(_name(net, code), each) for code, each in solution.chances.items()]
    blocks: list[Block] = [
        Table(
            _("Path sums and true probabilities"),
            [Column(_("Reaching")), Column(_("Path sum"), ".4g"), Column(_("Absorption"), ".4g")],
            [[name, each.path_sum, each.absorption] for name, each in named],
            note=_(
                "A path sum multiplies the probabilities along each path as they are given, and "
                "adds the paths. Absorption is the true probability, with competing transitions "
                "scaled down wherever they sum to more than 1."
            ),
        )
    ]
    if solution.excesses:
        sums = [
            f"{' + '.join(group)} = {format_number(total, '.4g')}"
            for group, total in solution.excesses[:5]
        ]
        message = _("Competing transitions sum to more than 1, so a path sum is not a probability:")
        blocks.append(Note("\n".join([message, *sums]), warning=True))
    if any(each.path_sum is None for _name, each in named):
        blocks.append(Note(_("A dash is a path sum that grows without end in a loop."), True))
    return blocks


def _sensitivity(net: Net, solution: Solution) -> list[Block]:
    if not solution.effects:
        return []
    base = solution.chances[net.goal]

    def changes(varied: Chance) -> list[float | None]:
        pairs = [(varied.path_sum, base.path_sum), (varied.absorption, base.absorption)]
        return [round(new / old - 1, 10) if old and new is not None else None for new, old in pairs]

    effects = sorted(solution.effects, key=lambda e: [-abs(c or 0) for c in changes(e.lower)])
    labels = [
        _("A tenth less: path sum"),
        _("A tenth less: absorption"),
        _("A tenth more: path sum"),
        _("A tenth more: absorption"),
    ]
    title = _("How “%(goal)s” changes with one transition's probability")
    table = Table(
        title % {"goal": net.by_code[net.goal].name},
        [Column(_("Transition")), *(Column(label, "+.2%") for label in labels)],
        [[_name(net, e.transition), *changes(e.lower), *changes(e.higher)] for e in effects],
        note=_("A probability is never raised above 1."),
    )
    top = effects[:MOST_BARS]
    chart = BarChart(
        _("The change if one transition is a tenth less likely"),
        [_name(net, effect.transition) for effect in top],
        [
            Bars(label, [changes(effect.lower)[n] for effect in top])
            for n, label in enumerate([_("Path sum"), _("Absorption")])
        ],
        horizontal=True,
        format=".1%",
        category_label=_("Transition"),
    )
    return [Heading(_("Sensitivity")), *[chart] * bool(base.absorption), table]


def _behaviour(net: Net, solution: Solution) -> list[Block]:
    found = solution.reachability
    summary = _(
        "Markings that the net can reach: %(markings)s. Of those, with nothing left to fire: "
        "%(dead)s. Most tokens in one place: %(bound)s."
    ) % {
        "markings": format_number(found.markings),
        "dead": format_number(found.dead_markings),
        "bound": format_number(max(found.bounds.values())),
    }
    blocks: list[Block] = [Heading(_("Reachability")), Note(summary)]
    if never := ", ".join(net.by_code[code].name for code in found.never_enabled):
        blocks.append(Note(_("These can never fire: %(names)s.") % {"names": never}, warning=True))
    if solution.endings:
        blocks.append(
            Table(
                _("Where the tokens are likeliest to come to rest"),
                [Column(_("Places with tokens")), Column(_("Absorption"), ".4g")],
                [[tokens_in_words(net, tokens), p] for tokens, p in solution.endings],
                total=[_("At rest anywhere"), solution.comes_to_rest],
            )
        )
    return blocks


def tokens_in_words(net: Net, tokens: dict[str, int]) -> str:
    return "; ".join(
        net.by_code[code].name + f" × {format_number(count)}" * (count > 1)
        for code, count in tokens.items()
        if count
    ) or _("None")
