"""The dimensions of when an accident happened."""

import re

from django.core.exceptions import ValidationError
from django.db.models import Case, CharField, Expression, F, Max, Min, Value, When
from django.db.models.functions import Cast, Left
from django.db.models.lookups import Exact
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.dimensions import daylight
from accidents.dimensions.base import Category, Dimension, fixed
from accidents.festivals.calendar import OTHER_DAYS, EidCalendar
from accidents.festivals.models import Festival
from accidents.models import Accident
from accidents.text import ascii_digits

FIRST_YEAR, LAST_YEAR = 1800, 2200
FISCAL_START_MONTH = 7
SEASONS = {
    "winter": (_("Winter (Dec-Feb)"), (12, 1, 2)),
    "pre-monsoon": (_("Pre-monsoon (Mar-May)"), (3, 4, 5)),
    "monsoon": (_("Monsoon (Jun-Sep)"), (6, 7, 8, 9)),
    "post-monsoon": (_("Post-monsoon (Oct-Nov)"), (10, 11)),
}


def fiscal_key(start_year: int) -> str:
    return f"{start_year}-{(start_year + 1) % 100:02}"


def parse_year(text: str) -> int:
    digits = ascii_digits(text.strip())
    if not (re.fullmatch("[0-9]{4}", digits) and FIRST_YEAR <= int(digits) <= LAST_YEAR):
        raise ValidationError(
            gettext("“%(text)s” is not a year between %(first)d and %(last)d.")
            % {"text": text, "first": FIRST_YEAR, "last": LAST_YEAR}
        )
    return int(digits)


def _year(year: int) -> Category:
    return Category(str(year), str(year), [year])


def _fiscal_year(start: int) -> Category:
    return Category(fiscal_key(start), fiscal_key(start), [start])


def _fiscal_year_named(text: str) -> Category:
    key = ascii_digits(text.strip()).replace("–", "-")
    if not (re.fullmatch("[0-9]{4}-[0-9]{2}", key) and key == fiscal_key(int(key[:4]))):
        message = gettext("“%(text)s” is not a fiscal year such as 2021-22.")
        raise ValidationError(message % {"text": text})
    return _fiscal_year(int(key[:4]))


def _recorded_years() -> range:
    # Asked apart, each end is one step down the index.
    first = Accident.objects.aggregate(key=Min("date_key"))["key"]
    last = Accident.objects.aggregate(key=Max("date_key"))["key"]
    return range(first // 10_000, last // 10_000 + 1) if first else range(0)


def _fiscal_years() -> list[Category]:
    years = _recorded_years()
    return [_fiscal_year(year) for year in range(years.start - 1, years.stop)] if years else []


def _seasons() -> list[Category]:
    return [Category(key, label, months) for key, (label, months) in SEASONS.items()]


def _hours() -> list[Category]:
    return [Category(str(hour), f"{hour:02}:00–{hour:02}:59", [f"{hour:02}"]) for hour in range(24)]


class _Festival(Dimension):
    @property
    def expression(self) -> F | Expression:
        """Made anew each time, since an administrator may correct a date."""
        calendar = EidCalendar.read()
        keys: dict[str, list[int]] = {festival: [] for festival in Festival.values}
        for day, festival in calendar.days.items():
            keys[festival].append(day.year * 10_000 + day.month * 100 + day.day)
        return Case(
            When(Exact(F("date_key") % 100, 0), then=Value("")),
            *(When(date_key__in=sorted(days), then=Value(name)) for name, days in keys.items()),
            When(year__in=sorted(calendar.years), then=Value(OTHER_DAYS)),
            default=Value(""),
        )


_FISCAL_YEAR = Case(
    When(month__gte=FISCAL_START_MONTH, then=F("year")),
    When(month__lt=FISCAL_START_MONTH, then=F("year") - 1),
)
# On SQLite, `ExtractHour` calls Python for every row.
_HOUR = Left(Cast("time", CharField()), 2)
_PARTS_OF_DAY = [
    (daylight.DAY, _("By day")),
    (daylight.TWILIGHT, _("At dawn or dusk")),
    (daylight.NIGHT, _("At night")),
]
_FESTIVALS = [
    (Festival.FITR.value, _("Around Eid al-Fitr")),
    (Festival.ADHA.value, _("Around Eid al-Adha")),
    (OTHER_DAYS, _("Other days")),
]

ALL = [
    Dimension("season", _("Season"), "month", _seasons),
    Dimension("month", _("Month"), "month", fixed(MONTHS.items())),
    Dimension(
        "year",
        _("Year"),
        "year",
        lambda: [_year(year) for year in _recorded_years()],
        category_named=lambda key: _year(parse_year(key)),
    ),
    Dimension(
        "fiscal-year",
        _("Fiscal year"),
        _FISCAL_YEAR,
        _fiscal_years,
        category_named=_fiscal_year_named,
    ),
    Dimension("hour", _("Hour of day"), _HOUR, _hours),
    Dimension(
        "day-or-night",
        _("Day or night"),
        daylight.DAY_OR_NIGHT,
        fixed(_PARTS_OF_DAY),
        note=_(
            "Where the light is not recorded, this is worked out from the time and the month. "
            "Dawn or dusk is then half an hour either side of sunrise or sunset."
        ),
    ),
    _Festival(
        "festival",
        _("Days around Eid"),
        "date_key",
        fixed(_FESTIVALS),
        noun=_("days around Eid"),
        note=_(
            "Around Eid means the day and the seven days either side. The two together are 30 "
            "days, or 8 in every 100. Most dates of Eid are estimates, good to about a day."
        ),
    ),
]
