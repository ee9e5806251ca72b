"""An event tree, drawn from left to right with one row for each end."""

from django.utils.translation import gettext as _

from analysis.blocks import Circle, Drawing, Line, Rect, Shape, Text, colours, format_number
from analysis.engines.assessment.event_tree import EventTree, Solution

ROW, STEP, ROOT, COLUMN, TOP = 58, 140, 120, 85, 34


def draw_event_tree(tree: EventTree, solution: Solution) -> Drawing:
    after = tree.following()
    depth = {"": 0}
    parents = {branch.code: branch.follows for branch in tree.branches}
    for code in solution.branches:
        depth[code] = depth[parents[code]] + 1
    ends = [code for code, branch in solution.branches.items() if branch.is_end]
    y = {code: TOP + ROW * (row + 0.7) for row, code in enumerate(ends)}
    for code in [*reversed(solution.branches), ""]:
        if code in after:
            y[code] = (y[after[code][0].code] + y[after[code][-1].code]) / 2
    right = ROOT + 16 + STEP * max(depth.values())
    shapes = _root(tree, y[""]) + _headings(right)
    for branch in tree.branches:
        reached, level = solution.branches[branch.code], y[branch.code]
        left = ROOT + 16 + STEP * depth[branch.follows]
        corner = [(left, y[branch.follows]), (left, level)]
        shapes += [
            Line(
                [*corner, (right if reached.is_end else left + STEP, level)], colours.PRIMARY, 1.5
            ),
            Circle(*corner[0], 3, colours.PRIMARY, None),
            Text(left + 8, level - 3, branch.label, valign="bottom", width=STEP - 14, height=34),
            Text(left + 8, level + 3, _figure(reached.probability), 11, valign="top", bold=True),
        ]
        if reached.is_end:
            colour = colours.ACCENT if branch.deaths else colours.INK
            shapes += [
                Circle(right, level, 4, colour if branch.deaths else colours.WHITE, colour),
                Text(right + COLUMN, level, _figure(reached.frequency), anchor="end"),
                Text(
                    right + 2 * COLUMN - 15,
                    level,
                    format_number(branch.deaths, ",.6g"),
                    anchor="end",
                    colour=colour,
                ),
            ]
    return Drawing(_("Event tree"), right + 2 * COLUMN - 8, TOP + ROW * (len(ends) + 0.2), shapes)


def _figure(value: float) -> str:
    return format_number(value, ",.0f" if value >= 999.5 else ".3g")


def _root(tree: EventTree, y: float) -> list[Shape]:
    yearly = _("%(frequency)s a year") % {"frequency": _figure(tree.frequency)}
    white, middle = colours.WHITE, ROOT / 2
    return [
        Line([(ROOT, y), (ROOT + 16, y)], colours.PRIMARY, 1.5),
        Rect(0, y - 38, ROOT, 66, colours.PRIMARY, None, radius=5),
        Text(
            middle,
            y - 14,
            tree.initiating_event,
            12,
            "middle",
            "middle",
            ROOT - 10,
            42,
            white,
            True,
        ),
        Text(middle, y + 16, yearly, 11, "middle", colour=white),
    ]


def _headings(right: float) -> list[Shape]:
    columns = {_("Times a year"): right + COLUMN, _("Deaths"): right + 2 * COLUMN - 15}
    return [
        Text(x, TOP - 6, label, 11, "end", "bottom", colour=colours.MUTED, bold=True)
        for label, x in columns.items()
    ]
