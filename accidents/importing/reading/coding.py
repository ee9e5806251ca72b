"""From a cell's wording to entries of the register's lists."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.importing.files import Cell, cell_text
from accidents.importing.reading.proposals import propose
from accidents.importing.reading.readers import Reading, Style, Values, read_weight
from accidents.importing.reading.targets import CAUSES, OPEN_LISTS, OTHER_VESSEL, Kind
from accidents.importing.reading.vocabulary import Vocabulary, wording_key
from accidents.models import Cause, VesselType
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
    if keys is None and name in OPEN_LISTS:
        return Reading(values, unread=frozenset(style.target.fills) - values.keys())
    return Reading(values, _not_listed(text, style) if keys is None else "")


def _happening(cell: Cell, style: Style) -> Reading:
    """A "nor'wester" is a cause: its wording is kept, and no type is made up for it."""
    text, vocabulary = cell_text(cell), style.lists.happenings
    keys = vocabulary.find(text)
    found = [vocabulary.values[key] for key in dict.fromkeys(keys or [])]
    values: Values = {"type_as_recorded": text[:WORDING_LENGTH]}
    if causes := [(cause, None) for cause in found if isinstance(cause, Cause)]:
        values[CAUSES] = causes
    if others := [kind for kind in found if isinstance(kind, VesselType)]:
        values[OTHER_VESSEL] = others[0]
    if types := [TYPE_OF_DETAIL.get(key, key) for key in found if isinstance(key, str)]:
        values["type"], *sequel = dict.fromkeys(types)
        if sequel:
            values["followed_by"] = sequel
        if details := [key for key in DETAILS_OF_TYPE.get(values["type"], []) if key in found]:
            values["type_detail"] = details[0]
    if style.target.kind == Kind.REASON:
        values["cause_as_recorded"] = text
    return Reading(values, _not_listed(text, style) if keys is None else "")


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
        if name in style.lists.causes and wording_key(name) not in vocabulary.mapped:
            found = [style.lists.causes[name]]  # even if a type has the same name
        elif keys is None or not all(isinstance(cause, Cause) for cause in found):
            return Reading({}, _not_listed(name, style))
        causes += [(cause, weight) for cause in found]
    return Reading({CAUSES: causes})


def _not_listed(text: str, style: Style) -> str:
    vocabulary = vocabulary_of(style)
    details = {"value": shown(text), "list": vocabulary.label}
    if near := propose(text, vocabulary, style.lists):
        message = _(
            "“%(value)s” is not a known %(list)s. If it means %(near)s, correct it or map it."
        )
        return message % {**details, "near": " + ".join(vocabulary.labels[key] for key in near)}
    return _("“%(value)s” is not a known %(list)s. Correct it or map it.") % details


CODERS: dict[Kind, Callable[[Cell, Style], Reading]] = {
    Kind.LISTED: _listed,
    Kind.TYPE: _happening,
    Kind.REASON: _happening,
    Kind.SEQUEL: _sequel,
    Kind.CAUSES: _causes,
}
