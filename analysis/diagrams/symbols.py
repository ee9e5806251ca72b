"""The standard symbols of a fault tree, each hanging from the point (0, 0)."""

from analysis.blocks import Circle, Line, Point, Polygon, Shape, colours

GATE_HEIGHT = 26
EVENT_HEIGHT = 16
_HALF = 12


def gate_symbol(kind: str) -> list[Shape]:
    fill = colours.BLUES[1]
    foot = GATE_HEIGHT - 3
    stem = Line([(0, foot - 6), (0, GATE_HEIGHT)])
    if kind == "transfer":
        return [Line([(0, 0), (0, GATE_HEIGHT)])]
    if kind == "not":
        triangle = Polygon([(0, 7), (_HALF, foot), (-_HALF, foot)], fill)
        return [stem, triangle, Circle(0, 3.5, 3.5, colours.WHITE)]
    if kind == "and":
        side = [*_curve((0, 0), (_HALF, 0), (_HALF, _HALF)), (_HALF, foot)]
        return [stem, Polygon(_mirrored(side), fill)]
    side = _curve((0, 0), (_HALF, 6), (_HALF, foot)) + _curve((_HALF, foot), (6, 18), (0, 18))
    shapes: list[Shape] = [stem, Polygon(_mirrored(side), fill)]
    if kind == "xor":
        shapes.append(Line(_curve((-_HALF, foot + 3), (0, foot - 5), (_HALF, foot + 3))))
    return shapes


def event_symbol(kind: str) -> Shape:
    """A basic, undeveloped or house event, or with any other kind the triangle of a transfer."""
    half = EVENT_HEIGHT / 2
    if kind == "basic":
        return Circle(0, half, half, colours.WHITE)
    if kind == "undeveloped":
        return Polygon(_mirrored([(0, 0), (10, half), (0, EVENT_HEIGHT)]), colours.WHITE)
    if kind == "house":
        return Polygon(_mirrored([(0, 0), (half, 6), (half, EVENT_HEIGHT)]), colours.WHITE)
    return Polygon(_mirrored([(0, 0), (9, EVENT_HEIGHT)]), colours.BLUES[1])


def _curve(start: Point, control: Point, end: Point) -> list[Point]:
    def along(axis: int, t: float) -> float:
        return (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t**2 * end[axis]

    return [(along(0, step / 8), along(1, step / 8)) for step in range(9)]


def _mirrored(right_side: list[Point]) -> list[Point]:
    return [*right_side, *((-x, y) for x, y in reversed(right_side))]
