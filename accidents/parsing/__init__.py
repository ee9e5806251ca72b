"""Where typed or imported text becomes a value, for the form, the API and the importer alike.

Every `parse_` function takes text or a spreadsheet's own value (a number, date or time). It returns
None where the cell says "unknown", and raises `ParseError` rather than guess. The `find_` functions
look at a whole column to settle what one cell cannot.
"""

from accidents.parsing.bijoy import bijoy_to_unicode, looks_like_bijoy
from accidents.parsing.cells import ParseError, is_unknown
from accidents.parsing.counts import Count, parse_count
from accidents.parsing.dates import DateOrder, find_date_order, parse_date, parse_time_in_date
from accidents.parsing.measures import LengthUnit, parse_dimensions_m, parse_length_m, parse_tonnage
from accidents.parsing.numbers import DecimalMark, find_decimal_mark, parse_decimal
from accidents.parsing.positions import parse_latitude, parse_longitude, parse_position
from accidents.parsing.times import parse_time

__all__ = [
    "Count",
    "DateOrder",
    "DecimalMark",
    "LengthUnit",
    "ParseError",
    "bijoy_to_unicode",
    "find_date_order",
    "find_decimal_mark",
    "is_unknown",
    "looks_like_bijoy",
    "parse_count",
    "parse_date",
    "parse_decimal",
    "parse_dimensions_m",
    "parse_latitude",
    "parse_length_m",
    "parse_longitude",
    "parse_position",
    "parse_time",
    "parse_time_in_date",
    "parse_tonnage",
]
