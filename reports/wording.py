"""Figures, dates and lists inside sentences."""

import datetime
from collections.abc import Iterable
from hashlib import sha256

from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, NOT_RECORDED, UNKNOWN
from accidents.models import Cause
from accidents.selection import Selection
from analysis.blocks import format_number, local_digits

LONGEST_NAME = 80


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


def local_moment(moment: datetime.datetime) -> str:
    time = local_digits(f"{moment:%H:%M}")
    return fill(_("%(date)s, %(time)s Bangladesh time"), date=local_date(moment), time=time)


def dates_in_words(first: datetime.date, last: datetime.date) -> str:
    return fill(_("%(first)s to %(last)s"), first=local_date(first), last=local_date(last))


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


def filters_in_words(selection: Selection) -> str:
    """All that narrows a selection but its years and sources, or ""."""

    def names(by: str, keys: Iterable[str]) -> str:
        labels = {c.key: c.label for c in DIMENSIONS[by].categories()} | {UNKNOWN: NOT_RECORDED}
        return ", ".join(local_digits(str(labels.get(key, key))) for key in keys)

    parts = [(DIMENSIONS[by].label, names(by, keys)) for by, keys in selection.filters.items()]
    if selection.involving:
        parts.append((_("Any vessel involved"), names("vessel-type", selection.involving)))
    if selection.causes:
        causes = Cause.objects.filter(code__in=selection.causes)
        parts.append((_("Cause"), ", ".join(map(str, causes))))
    days = [(_("First day"), selection.since), (_("Last day"), selection.until)]
    parts += [(label, local_date(day)) for label, day in days if day]
    return "; ".join(f"{label}: {value}" for label, value in parts)


def name_parts(selection: Selection) -> list[str]:
    """What tells a file's name from those of other reports on the same period."""
    query = selection.to_query()
    parts = [
        slugify("-".join([name, *values]).replace("/", "-"))
        for name, values in query.lists()
        if name not in {"from", "to", "fiscal"}
    ]
    if len(whole := "-".join(parts)) > LONGEST_NAME:
        return [whole[:LONGEST_NAME].rstrip("-"), sha256(whole.encode()).hexdigest()[:6]]
    return parts
