"""One column of a table, once it is settled what it means and how it is written."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from django.utils.translation import gettext as _

from accidents import parsing
from accidents.exporting.schema import looks_like_formula
from accidents.importing.files import Cell, cell_text
from accidents.importing.files.sheets import BijoyText, FormulaError, Uncalculated
from accidents.importing.reading.coding import CODERS, vocabulary_of
from accidents.importing.reading.readers import READERS, Reading, Style
from accidents.importing.reading.targets import Kind, Target
from accidents.importing.reading.vocabulary import wording_key
from accidents.parsing import ParseError
from accidents.parsing.bijoy import looks_like_english
from accidents.text import clean_text

NOTHING = Reading({})
REMEMBERED_CELLS = 20_000
WORDED = {Kind.TEXT, *CODERS}
#: These are strict enough that text which reads well as Bijoy can be nothing else.
TRIED_AS_BIJOY = {Kind.DATE, Kind.YEAR, Kind.MONTH, Kind.DAY, Kind.TIME, Kind.COUNT, Kind.LENGTH}
LOST_TEXT = re.compile(r"\?{3}|\ufffd|à¦|à§")
#: As a spreadsheet writes an error into a text file. There, #N/A is a usual word for "unknown".
ERROR_TEXT = re.compile(r"#(?:(?:REF|DIV/0|VALUE|NUM|NULL|SPILL|ERROR)!?|NAME\?|#{3,})|Err:5\d\d")
ALL_READERS = READERS | CODERS


def substitute_key(cell: Cell) -> str:
    """Stricter than `wording_key`, since "200+" is not "200"."""
    return " ".join(clean_text(cell_text(cell)).casefold().split())


@dataclass(eq=False)
class Column:
    index: int
    style: Style
    #: What this column would imply, but another column states.
    yields: frozenset[str] = frozenset()
    #: Whether it is in Bijoy although its fonts do not say so. None leaves it to each cell's font.
    is_bijoy: bool | None = None
    is_essential: bool = False
    #: By `substitute_key`: what to read in place of a cell.
    substitutes: dict[str, str] = field(default_factory=dict)
    #: If it holds only a part of a count: the way in which the count is split.
    part: str = ""

    @property
    def target(self) -> Target:
        return self.style.target

    @cached_property
    def read(self) -> Callable[[Cell], Reading]:
        return lru_cache(REMEMBERED_CELLS, typed=True)(self._read)

    def text(self, cell: Cell) -> Cell:
        """The cell as a person reads it."""
        if not isinstance(cell, str) or self.is_bijoy is False:
            return cell
        if isinstance(cell, BijoyText):
            return cell.unicode
        if self.is_bijoy and not looks_like_english(cell):
            return parsing.bijoy_to_unicode(cell)
        return cell

    def _read(self, cell: Cell) -> Reading:
        reading = self._parse(cell)
        if isinstance(cell, str) and LOST_TEXT.search(cell) and self.target.kind in WORDED:
            doubt = _("Letters were lost when the file was saved. Save it as “CSV UTF-8” or XLSX.")
            reading = Reading(reading.values, doubt, frozenset(self.target.fills))
        if not (reading.doubt or self.yields):
            return reading
        values = {name: value for name, value in reading.values.items() if name not in self.yields}
        missed = set(self.target.fills) - set(values) if reading.doubt else set()
        return Reading(values, reading.doubt, (reading.unread | missed) - self.yields)

    def _parse(self, cell: Cell) -> Reading:
        if isinstance(cell, str) and cell.startswith("'") and looks_like_formula(cell):
            cell = cell[1:]  # an export put the apostrophe there
        text = self.text(cell)
        for form in (text, cell) if self.substitutes else ():
            if (key := substitute_key(form)) in self.substitutes:
                text = cell = self.substitutes[key]
                break
        if not self._is_mapped(text):
            if fault := _fault_of(cell):
                return Reading({}, fault)
            if parsing.is_unknown(cell) or (text is not cell and parsing.is_unknown(text)):
                return NOTHING
        try:
            return ALL_READERS[self.target.kind](text, self.style)
        except ParseError as error:
            return self._in_other_script(cell, text) or Reading({}, str(error))

    def _is_mapped(self, cell: Cell) -> bool:
        mapped = vocabulary_of(self.style).mapped if self.target.kind in CODERS else None
        return bool(mapped and wording_key(cell_text(cell)) in mapped)

    def _in_other_script(self, cell: Cell, tried: Cell) -> Reading | None:
        """ "Nil" in a column of Bijoy, or a month's name in Bijoy among dates that are digits."""
        if tried is cell:
            if self.is_bijoy is False or self.target.kind not in TRIED_AS_BIJOY:
                return None
            if parsing.is_unknown(cell := parsing.bijoy_to_unicode(cell_text(cell))):
                return NOTHING
        with suppress(ParseError):
            return ALL_READERS[self.target.kind](cell, self.style)
        return None


def _fault_of(cell: Cell) -> str:
    if isinstance(cell, Uncalculated):
        return _(
            "The cell's formula has never been calculated. Open the file in a spreadsheet, "
            "recalculate and save it, or type the value."
        )
    if isinstance(cell, FormulaError) or (isinstance(cell, str) and ERROR_TEXT.fullmatch(cell)):
        return _("The cell's formula gives an error. Type the value.")
    return ""
