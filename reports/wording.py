"""Figures, dates and lists inside sentences."""

import datetime
from collections.abc import Iterable

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis.blocks import format_number, local_digits


def fill(sentence: str, **values: object) -> str:
    """Fill a translated sentence's placeholders, writing whole numbers as the language does."""
    return sentence % {
        name: format_number(value) if isinstance(value, int) else value
        for name, value in values.items()
    }


def percent(part: float, whole: float) -> str:
    """Rounded, but never to 0% or 100% unless it is exactly that."""
    share = part / whole
    if 0 < share < 0.01 or 0.99 < share < 1:
        return format_number(min(max(share, 0.001), 0.999), ".1%")
    return format_number(share, ".0%")


def local_date(date: datetime.date) -> str:
    return local_digits(date_format(date, "j F Y"))


def period_name(selection: Selection) -> str:
    first, last = (
        local_digits(selection.year_label(year or 0))
        for year in (selection.first_year, selection.last_year)
    )
    if not selection.fiscal:
        return first if first == last else f"{first}–{last}"
    if first == last:
        return fill(_("Fiscal year %(year)s"), year=first)
    return fill(_("Fiscal years %(first)s to %(last)s"), first=first, last=last)


def listing(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return (
        fill(_("%(others)s and %(last)s"), others=", ".join(others), last=last) if others else last
    )
