"""From one cell to the values that it gives."""

import datetime
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents import parsing
from accidents.exporting.schema import Field
from accidents.exporting.tabular import CUT, LONGEST_CELL
from accidents.importing.files import Cell, cell_text
from accidents.importing.reading.targets import CAUSES, FISCAL_YEAR, WEIGHT_OF, Kind, Target
from accidents.importing.reading.vocabulary import Vocabularies
from accidents.models import InvolvedVessel
from accidents.parsing import DateOrder, DecimalMark, LengthUnit, ParseError
from accidents.parsing.cells import plain_text, refusal
from accidents.parsing.dates import MONTHS, fiscal_year_start
from accidents.text import ascii_digits

T = TypeVar("T")
Values = dict[str, Any]

YES = {"yes", "y", "true", "x", "✓", "✔", "√", "হ্যাঁ"}
NO = {"no", "n", "false", "না"}
#: Day 1,900 to day 2,100 of a spreadsheet's calendar: a year typed into a date cell.
YEARS_AS_DAYS = 1905
SIZES = {"l": "length_m", "b": "breadth_m", "d": "depth_m"}
SIZE_LABEL = re.compile(r"[,;]? ?\b(l|loa|length|b|breadth|d|depth) ?[-=:.]? ?(?=[0-9])")


class Reading(NamedTuple):
    #: Only what is known: an unknown value is left out.
    values: Values
    #: Why the cell could not be read, or not all of it.
    doubt: str = ""
    #: The fields that the cell says something of, but that it does not give whole.
    unread: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Style:
    """How one column is written."""

    target: Target
    lists: Vocabularies
    date_order: DateOrder = DateOrder.DAY_FIRST
    decimal_mark: DecimalMark | None = None
    unit: LengthUnit = "m"
    #: "2009-10" is a fiscal year here, and not October.
    has_fiscal_years: bool = False
    #: Times are typed like 10.30 into number cells, so a plain 10 was typed as 10.00.
    has_dotted_times: bool = False

    def one(self, value: object) -> Reading:
        number = float(value) if isinstance(value, Decimal) else value
        return Reading({self.target.fills[0]: _within_range(self.target.field, number)})

    def number(self, parse: Callable[..., T | None], cell: Cell, **options: object) -> T:
        """A number that can be read only one way is read so, whatever the column's mark."""
        try:
            value = parse(cell, **options)
        except ParseError:
            if not self.decimal_mark:
                raise
            value = parse(cell, decimal_mark=self.decimal_mark, **options)
        assert value is not None  # an unknown cell never reaches a reader
        return value


def read_text(cell: Cell, style: Style) -> Reading:
    text = cell_text(cell)
    if style.target.key == "source_ref":
        text = ascii_digits(text)
    name, limit = style.target.fills[0], getattr(style.target.field, "max_length", None)
    if limit and len(text) > limit:
        message = _("The text is longer than %(limit)d characters. Shorten it.")
        return Reading({name: text[:limit]}, message % {"limit": limit})
    if len(text) == LONGEST_CELL and text.endswith(CUT):
        message = _("The text was cut short to fit a cell. A record that has all of it keeps it.")
        return Reading({name: text}, message, frozenset({name}))
    return Reading({name: text})


def _flag(cell: Cell, style: Style) -> Reading:
    if (text := plain_text(cell)) not in {*YES, *NO, "1", "0"}:
        raise refusal(_("“%(value)s” is neither yes nor no. Type one of the two."), cell)
    return style.one(text in YES or text == "1")


def _count(cell: Cell, style: Style) -> Reading:
    count = style.number(parsing.parse_count, cell)
    flags = zip(style.target.fills[1:], (count.approximate, count.at_least), strict=False)
    implied = {flag: True for flag, is_set in flags if is_set}
    return Reading(style.one(count.value).values | implied)


def _lower_limits(cell: Cell, style: Style) -> Reading:
    """Of "deaths; missing"."""
    flags = [f"{name}_at_least" for name in re.split("[;, ]+", plain_text(cell)) if name]
    if not set(flags) <= set(style.target.fills):
        raise refusal(_("“%(value)s” is not a list of counts. Type it like deaths; missing."), cell)
    return Reading(dict.fromkeys(flags, True))


def _particulars(cell: Cell, style: Style) -> Reading:
    values: Values = {"particulars_as_recorded": cell_text(cell)[:300]}
    try:
        for name, metres in _sizes(cell, style).items():
            field: Any = InvolvedVessel._meta.get_field(name)
            values[name] = _within_range(field, float(metres))
    except ParseError as error:
        return Reading(values, str(error))
    return Reading(values)


def _sizes(cell: Cell, style: Style) -> dict[str, Decimal]:
    """Of "32 x 7 x 2 m" or "L=32 m, B=7 m"."""
    before, *labelled = SIZE_LABEL.split(plain_text(cell))
    if labelled and not before:
        return {
            SIZES[label[0]]: style.number(
                parsing.parse_length_m, size.strip(" x×"), unit=style.unit
            )
            for label, size in zip(labelled[::2], labelled[1::2], strict=True)
        }
    sizes = style.number(parsing.parse_dimensions_m, cell, unit=style.unit)
    return dict(zip(SIZES.values(), sizes, strict=False))


def _date(cell: Cell, style: Style) -> Reading:
    if style.has_fiscal_years and (start := fiscal_year_start(cell)):
        return Reading({FISCAL_YEAR: start})
    if isinstance(cell, datetime.date) and cell.year == YEARS_AS_DAYS:
        message = _("“%(value)s” looks like a year in a date cell. Format the cell as a number.")
        raise refusal(message, cell_text(cell))
    date = parsing.parse_date(cell, style.date_order)
    assert date is not None
    values: Values = {"year": date.year, "month": date.month, "day": date.day}
    values["time"] = parsing.parse_time_in_date(cell)
    return Reading({name: value for name, value in values.items() if value is not None})


def _day(cell: Cell, style: Style) -> Reading:
    date = parsing.parse_date(cell, style.date_order)
    if not (date and date.day):
        raise refusal(_("“%(value)s” has no day. Type it like 7 Nov 1997."), cell)
    return style.one(date.earliest)


def _month(cell: Cell, style: Style) -> Reading:
    with suppress(KeyError):
        return style.one(MONTHS[plain_text(cell).rstrip(".")])
    return _count(cell, style)


def _time(cell: Cell, style: Style) -> Reading:
    is_whole_hour = style.has_dotted_times and isinstance(cell, int) and 0 < cell < 24
    return style.one(parsing.parse_time(f"{cell}.00" if is_whole_hour else cell))


def _position(cell: Cell, style: Style) -> Reading:
    return Reading(dict(zip(style.target.fills, parsing.parse_position(cell) or (), strict=True)))


def _weight(cell: Cell, style: Style) -> Reading:
    """A share, a percentage, or a tick for a cause that has no weight of its own."""
    text, key = plain_text(cell), style.target.key
    weight = None if text in YES else 0.0 if text in NO else read_weight(text, style)
    if not key.startswith(WEIGHT_OF):
        return Reading({"weight": weight})
    cause = style.lists.causes[key.removeprefix(WEIGHT_OF)]
    return Reading({} if weight == 0 else {CAUSES: [(cause, weight)]})


def read_weight(text: str, style: Style) -> float:
    weight = style.number(parsing.parse_decimal, text.removesuffix("%") or "%")
    weight /= 100 if text.endswith("%") else 1
    if not 0 <= weight <= 1:
        raise refusal(_("“%(value)s” is not a weight. Type a share, like 0.15 or 15%%."), text)
    return float(weight)


def _within_range(field: Field | None, value: T) -> T:
    try:
        if field:
            field.run_validators(value)
    except ValidationError as error:
        message = _("“%(value)s” is out of range. %(advice)s")
        shown = f"{value:g}" if isinstance(value, float) else value
        raise refusal(message, shown, advice=error.messages[0]) from None
    return value


READERS: dict[Kind, Callable[[Cell, Style], Reading]] = {
    Kind.TEXT: read_text,
    Kind.FLAG: _flag,
    Kind.COUNT: _count,
    Kind.LOWER_LIMITS: _lower_limits,
    Kind.NUMBER: lambda cell, style: style.one(style.number(parsing.parse_decimal, cell)),
    Kind.LENGTH: lambda cell, style: style.one(
        style.number(parsing.parse_length_m, cell, unit=style.unit)
    ),
    Kind.TONNAGE: lambda cell, style: style.one(style.number(parsing.parse_tonnage, cell)),
    Kind.PARTICULARS: _particulars,
    Kind.DATE: _date,
    Kind.DAY: _day,
    Kind.YEAR: _date,
    Kind.MONTH: _month,
    Kind.TIME: _time,
    Kind.LATITUDE: lambda cell, style: style.one(parsing.parse_latitude(cell)),
    Kind.LONGITUDE: lambda cell, style: style.one(parsing.parse_longitude(cell)),
    Kind.POSITION: _position,
    Kind.WEIGHT: _weight,
}
