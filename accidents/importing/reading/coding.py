"""From a cell's wording to entries of the register's lists."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.importing.files import Cell, cell_text
from accidents.importing.reading.readers import Reading, Style, Values, read_weight
from accidents.importing.reading.targets import CAUSES, Kind
from accidents.importing.reading.vocabulary import Vocabulary
from accidents.models import Cause
from accidents.models.accident import DETAILS_OF_TYPE
from accidents.parsing.cells import plain_text, refusal, shown
from accidents.parsing.numbers import ZERO_WORDS

TYPE_OF_DETAIL = {detail: type_ for type_, details in DETAILS_OF_TYPE.items() for detail in details}
WEIGHTED = re.compile(r"(.+?) *= *([^=]+)")
#: As much of the wording as the shortest "as recorded" field holds.
WORDING_LENGTH = 200


def vocabulary_of(style: Style) -> Vocabulary:
    if style.target.kind == Kind.LISTED and style.target.field:
        return style.lists.of_field(style.target.field)
    return style.lists.happenings


def _listed(cell: Cell, style: Style) -> Reading:
    text, vocabulary = cell_text(cell), vocabulary_of(style)
    name, *implied = style.target.fills
    values: Values = dict.fromkeys(implied[:1], text[:WORDING_LENGTH])
    keys = vocabulary.find(text)
    if keys:
        values[name] = vocabulary.values[keys[0]]
    # Most routes in a register run between two ghats and are not among the named ones.
    return Reading(
        values, _not_listed(text, vocabulary) if keys is None and name != "route" else ""
    )


def _happening(cell: Cell, style: Style) -> Reading:
    """A "nor'wester" is a cause: its wording is kept, and no type is made up for it."""
    text, vocabulary = cell_text(cell), style.lists.happenings
    keys = vocabulary.find(text)
    found = [vocabulary.values[key] for key in dict.fromkeys(keys or [])]
    values: Values = {"type_as_recorded": text[:WORDING_LENGTH]}
    if causes := [(cause, None) for cause in found if isinstance(cause, Cause)]:
        values[CAUSES] = causes
    if types := [TYPE_OF_DETAIL.get(key, key) for key in found if isinstance(key, str)]:
        values["type"], *sequel = dict.fromkeys(types)
        if sequel:
            values["followed_by"] = sequel
        if details := [key for key in DETAILS_OF_TYPE.get(values["type"], []) if key in found]:
            values["type_detail"] = details[0]
    if style.target.kind == Kind.REASON:
        values["cause_as_recorded"] = text
    return Reading(values, _not_listed(text, vocabulary) if keys is None else "")


def _sequel(cell: Cell, style: Style) -> Reading:
    keys = [] if plain_text(cell) in ZERO_WORDS else style.lists.happenings.find(cell_text(cell))
    if keys is None or not set(keys) <= set(AccidentType.values):
        message = _("“%(value)s” is not a list of types. Type it like capsize; sinking.")
        raise refusal(message, cell)
    return style.one(keys)


def _causes(cell: Cell, style: Style) -> Reading:
    """Of "FMM; fog" or "FMM=0.6; PV=0.4"."""
    vocabulary, causes = style.lists.happenings, []
    for piece in filter(None, map(str.strip, cell_text(cell).split(";"))):
        weighted = WEIGHTED.fullmatch(piece)
        name, weight = (weighted[1], read_weight(weighted[2], style)) if weighted else (piece, None)
        keys = vocabulary.find(name)
        found = [vocabulary.values[key] for key in keys or []]
        if keys is None or not all(isinstance(cause, Cause) for cause in found):
            return Reading({}, _not_listed(name, vocabulary))
        causes += [(cause, weight) for cause in found]
    return Reading({CAUSES: causes})


def _not_listed(text: str, vocabulary: Vocabulary) -> str:
    details = {"value": shown(text), "list": vocabulary.label}
    if near := vocabulary.nearest(text):
        message = _(
            "“%(value)s” is not a known %(list)s. If it means %(near)s, correct it or map it."
        )
        return message % {**details, "near": vocabulary.labels[near]}
    return _("“%(value)s” is not a known %(list)s. Correct it or map it.") % details


CODERS: dict[Kind, Callable[[Cell, Style], Reading]] = {
    Kind.LISTED: _listed,
    Kind.TYPE: _happening,
    Kind.REASON: _happening,
    Kind.SEQUEL: _sequel,
    Kind.CAUSES: _causes,
}
