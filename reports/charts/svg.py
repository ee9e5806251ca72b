"""Paint a drawing as SVG, with presentation attributes only, as a strict security policy needs."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from analysis.blocks import Circle, Group, Line, Picture, Point, Polygon, Rect, Shape, Text
from reports.charts import FULL_WIDTH, lay_out
from reports.charts.geometry import arrowhead, set_text
from reports.fonts import MISSING
from reports.links import safe_link

FONTS = "'Noto Sans', 'Noto Sans Bengali', 'Segoe UI', Roboto, Arial, sans-serif"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def render(picture: Picture, width: float = FULL_WIDTH) -> SafeString:
    """One <svg> element, good inside a page and as a file of its own."""
    drawing = lay_out(picture, width)
    body = _all(drawing.shapes)
    svg = _element(
        "svg",
        _element("title", _text(drawing.title)) + body,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {_number(drawing.width)} {_number(drawing.height)}",
        width=drawing.width,
        height=drawing.height,
        # An image hides its children from a screen reader, and links must not be hidden.
        role="group" if "<a " in body else "img",
        aria_label=drawing.title,
        font_family=FONTS,
        stroke_linejoin="round",
    )
    return mark_safe(svg)


def _all(shapes: Iterable[Shape]) -> str:
    return "".join(map(_shape, shapes))


def _shape(shape: Shape) -> str:
    match shape:
        case Line():
            line = _element(
                "path",
                d=_path(shape.points),
                fill="none",
                stroke=shape.stroke,
                stroke_width=shape.width,
                stroke_dasharray=" ".join(map(_number, shape.dash)),
            )
            return line + (_shape(arrowhead(shape)) if shape.arrow else "")
        case Polygon():
            return _element(
                "path",
                d=_Path("".join(f"{_path(r)}Z" for r in (shape.points, *shape.rings) if r)),
                fill=shape.fill or "none",
                fill_rule="evenodd",
                fill_opacity=f"{shape.opacity:g}" if shape.opacity < 1 else None,
                stroke=shape.stroke,
                stroke_width=shape.width,
            )
        case Rect():
            return _element(
                "rect",
                x=shape.x,
                y=shape.y,
                width=shape.width,
                height=shape.height,
                rx=shape.radius or None,
                fill=shape.fill or "none",
                stroke=shape.stroke,
            )
        case Circle():
            return _element(
                "circle",
                cx=shape.x,
                cy=shape.y,
                r=shape.radius,
                fill=shape.fill or "none",
                stroke=shape.stroke,
                stroke_width=shape.width,
            )
        case Text():
            return _label(shape)
        case Group():
            return _group(shape)


def _label(text: Text) -> str:
    size, face, lines = set_text(text)
    turn = f"rotate({-text.angle:g} {_number(text.x)} {_number(text.y)})"
    return _element(
        "text",
        " ".join(_element("tspan", _text(line), x=text.x, y=text.y + dy) for line, dy in lines),
        font_size=size,
        font_weight=None if face == "regular" else "bold",
        font_family="'Noto Serif', 'Noto Serif Bengali', serif" if text.serif else None,
        text_anchor=None if text.anchor == "start" else text.anchor,
        fill=text.colour,
        transform=turn if text.angle else None,
    )


def _group(group: Group) -> str:
    body = (_element("title", _text(group.title)) if group.title else "") + _all(group.shapes)
    if link := safe_link(group.link):
        body = _element("a", body, href=link, aria_label=group.title)
    attributes = {f"data-{re.sub(r'[^a-z0-9-]', '-', k.lower())}": v for k, v in group.data.items()}
    if group.x or group.y or group.scale != 1:
        move = f"translate({_number(group.x)} {_number(group.y)})"
        attributes["transform"] = move if group.scale == 1 else f"{move} scale({group.scale:g})"
    return body if link and not attributes else _element("g", body, **attributes)


def _element(tag: str, body: str = "", /, **attributes: str | float | None) -> str:
    written = "".join(
        f' {name.replace("_", "-")}="{_attribute(value)}"'
        for name, value in attributes.items()
        if value is not None and value != ""
    )
    return f"<{tag}{written}>{body}</{tag}>" if body else f"<{tag}{written}/>"


def _attribute(value: str | float) -> str:
    if isinstance(value, int | float):
        return _number(value)
    return value if isinstance(value, _Path) else _text(value)


def _text(text: str) -> str:
    return escape(_NOT_IN_XML.sub(MISSING, str(text)))


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


class _Path(str):
    """Only numbers and commands. Searching a map's long paths for things to escape takes time."""

    __slots__ = ()


def _path(points: Sequence[Point]) -> _Path:
    return _Path("M" + " ".join([f"{x:.1f},{y:.1f}" for x, y in points]) if points else "")
