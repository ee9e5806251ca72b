"""The HTML of one value's control. A template is many times slower, and a page has hundreds."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from analysis.workbench.editor.entries import FALSE, TRUE
from analysis.workbench.shapes import Form, Shape

#: More choices than this are a list to scroll, not a row of tick boxes.
MOST_TICK_BOXES = 12


def is_tick(shape: Shape) -> bool:
    """Whether the browser may send nothing at all for it."""
    is_many = shape.is_series and shape.item.form is Form.CHOICE
    return is_many or (shape.form is Form.FLAG and not shape.is_optional)


def control(
    shape: Shape, text: str, options: Mapping[str, str], attributes: dict[str, Any], in_table: bool
) -> SafeString:
    if shape.form is Form.FLAG and not shape.is_optional:
        return _input(attributes | {"type": "checkbox", "value": TRUE, "checked": text == TRUE})
    if shape.form is Form.FLAG:
        return select({"": "", TRUE: _("Yes"), FALSE: _("No")}, [text], attributes)
    if shape.form is Form.CHOICE:
        may_be_blank = shape.is_optional or shape.schema.get("default") == ""
        blank = {"": "–" if may_be_blank else _("Choose")} if may_be_blank or not text else {}
        return select({**blank, **options}, [text], attributes)
    if is_tick(shape):
        chosen = [value for value in text.split("\n") if value]
        if in_table or len(options) > MOST_TICK_BOXES:
            return select(options, chosen, attributes | {"multiple": True})
        return _tick_boxes(options, chosen, attributes)
    is_lines = shape.is_series and shape.item.form is Form.TEXT
    if is_lines or "\n" in text or shape.schema.get("x-multiline"):
        rows = min(max(text.count("\n") + 1, 2 if in_table else 3), 10)
        return format_html(
            "<textarea{}>\n{}</textarea>", flatatt(attributes | {"rows": rows}), text
        )
    # Not type="number", which would drop a typed unit or Bangla digits without a word.
    style = "amount" if shape.form is Form.NUMBER else "amounts" if shape.is_series else "words"
    size = min(max(len(text), 5), 36) if in_table else None  # so that a column fits its contents
    return _input(attributes | {"type": "text", "value": text, "class": style, "size": size})


def select(options: Mapping[str, str], chosen: list[str], attributes: dict[str, Any]) -> SafeString:
    """Labels that read "Group › item" are listed under their group."""
    named = [(value, *label.partition(" › ")) for value, label in _all(options, chosen)]
    entries = []
    for group, members in groupby(named, lambda entry: entry[2] and entry[1]):
        items = format_html_join(
            "",
            '<option value="{}"{}>{}</option>',
            ((v, " selected" * (v in chosen), item or label) for v, label, _sign, item in members),
        )
        grouped = format_html('<optgroup label="{}">{}</optgroup>', group, items)
        entries.append((grouped if group else items,))
    listed = format_html_join("", "{}", entries)
    return format_html("<select{}>{}</select>", flatatt(attributes), listed)


def _tick_boxes(
    options: Mapping[str, str], chosen: list[str], attributes: dict[str, Any]
) -> SafeString:
    box = {"type": "checkbox", "name": attributes.pop("name")}
    boxes = format_html_join(
        "",
        "<label>{} {}</label>",
        (
            (_input(box | {"value": value, "checked": value in chosen}), label)
            for value, label in _all(options, chosen)
        ),
    )
    group = {"id": attributes["id"], "aria-labelledby": f"{attributes['id']}-label"}
    return format_html('<div class="options" role="group"{}>{}</div>', flatatt(group), boxes)


def _all(options: Mapping[str, str], chosen: list[str]) -> list[tuple[str, str]]:
    """A value that is no longer offered stays, so that it is not swapped for another unseen."""
    return [*options.items(), *((value, value) for value in chosen if value not in options)]


def _input(attributes: dict[str, Any]) -> SafeString:
    return format_html("<input{}>", flatatt(attributes))
