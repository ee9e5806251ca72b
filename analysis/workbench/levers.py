"""What a control option may act on in a model, in words, so that nobody need write a path."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from django.utils.translation import gettext as _

from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths
from analysis.workbench.editor.entries import below
from analysis.workbench.kind import Lever
from analysis.workbench.listing import Listing, Place
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind
from analysis.workbench.shapes import Form

#: A longer table is offered by whole columns and by groups of rows, but not row by row.
MOST_ROWS = 60
MOST_LEVERS = 3000


def levers_of(model: StoredModel) -> dict[str, Lever]:
    """By path. No path holds a row's number, which would mean another row after an edit."""
    return levers_in(model.current)


def levers_in(version: ModelVersion) -> dict[str, Lever]:
    kind = get_kind(version.model.kind)
    if kind.levers:
        found = kind.levers(validate(kind.inputs, version.inputs))
    else:
        found = _numbers_in(Listing(version).top)
    return {lever.path: lever for lever in islice(found, MOST_LEVERS)}


def _numbers_in(place: Place) -> Iterator[Lever]:
    shape = place.shape
    if shape.form is Form.NUMBER and place.value is not None:
        label = f"{place.label} ({shape.unit})" if shape.unit else place.label
        is_whole = shape.schema["type"] == "integer"
        yield Lever(place.path, label, whole=place.value if is_whole else None)
    elif shape.form is Form.LIST and shape.item.form in (Form.GROUP, Form.UNION):
        yield from _in_rows(place)
    elif shape.form is not Form.LIST:
        for child in place.children():
            yield from _numbers_in(child)


def _in_rows(table: Place) -> Iterator[Lever]:
    rows = [row for row in table.children() if isinstance(row.value, dict)]
    groups: dict[tuple[str, str], list[Place]] = {("*", _("All")): rows}
    names = [_name_of(row) for row in rows]
    for row, (step, _name) in zip(rows, names, strict=True):
        if "&" in step:
            for term in paths.terms_of(row.value):
                groups.setdefault((term, term.partition("=")[2]), []).append(row)
    for (step, name), members in groups.items():
        if len(members) > 1:
            found = [lever for row in members for lever in _as(table, row, step, name)]
            # A blank cannot be scaled, so a column is offered only where every row has a number.
            counts = Counter(lever.path for lever in found)
            full = {x.path: x for x in found if counts[x.path] == len(members) and x.whole is None}
            yield from full.values()
    if len(rows) <= MOST_ROWS:
        for row, (step, name) in zip(rows, names, strict=True):
            if step and names.count((step, name)) == 1:
                yield from _as(table, row, step, name)


def _name_of(row: Place) -> tuple[str, str]:
    """The step that picks a row, and what the row is called."""
    values = row.value
    for field in paths.NAMING_FIELDS:
        if values.get(field) and isinstance(values[field], str):
            return f"{field}={values[field]}", values.get("label") or row.names[-1]
    terms = paths.terms_of(values)
    return "&".join(terms), ", ".join(term.partition("=")[2] for term in terms)


def _as(table: Place, row: Place, step: str, name: str) -> Iterator[Lever]:
    return _numbers_in(replace(row, path=below(table.path, step), names=(*table.names, name)))
