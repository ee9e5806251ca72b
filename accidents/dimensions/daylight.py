"""Day or night, from the recorded light or, failing that, from the time and the month."""

import datetime
import math
from collections.abc import Iterable

from django.db.models import Case, Q, Value, When

from accidents.choices import Light

DAY, TWILIGHT, NIGHT = "day", "twilight", "night"
_LATITUDE, _LONGITUDE, _CLOCK_LONGITUDE = 23.2, 90.5, 90  # near Chandpur; UTC+6
#: Within a month and across the country, sunrise and sunset move by less than this.
_MARGIN_MINUTES = 30
_SUMMER_TIME = Q(date_key__range=(2009_06_20, 2009_12_31)) | Q(year=2009, month__gte=7)  # UTC+7


def sunrise_and_sunset(month: int) -> tuple[float, float]:
    """In the middle of the month, as minutes after midnight. Good to about five minutes."""
    day = datetime.date(2001, month, 15).timetuple().tm_yday
    angle = 2 * math.pi * (day - 81) / 365
    declination, latitude = math.radians(23.44) * math.sin(angle), math.radians(_LATITUDE)
    equation_of_time = 9.87 * math.sin(2 * angle) - 7.53 * math.cos(angle) - 1.5 * math.sin(angle)
    noon = 720 - 4 * (_LONGITUDE - _CLOCK_LONGITUDE) - equation_of_time
    # With refraction, the sun shows when its centre is 0.83 degrees below the horizon.
    height = math.sin(math.radians(-0.83)) - math.sin(latitude) * math.sin(declination)
    half = 4 * math.degrees(math.acos(height / (math.cos(latitude) * math.cos(declination))))
    return noon - half, noon + half


def _clock(minutes: float) -> datetime.time:
    return datetime.time(*divmod(round(minutes), 60))


def _by_time(months: Iterable[int], shift: int = 0) -> Case:
    """Day or night only where it is so in all of the months."""
    rises, sets = zip(*map(sunrise_and_sunset, months), strict=True)
    day = max(rises) + _MARGIN_MINUTES, min(sets) - _MARGIN_MINUTES
    lit = min(rises) - _MARGIN_MINUTES, max(sets) + _MARGIN_MINUTES
    return Case(
        When(time__range=[_clock(end + shift) for end in day], then=Value(DAY)),
        When(
            time__range=[_clock(end + shift) for end in lit],
            then=Value(TWILIGHT if len(rises) == 1 else ""),
        ),
        default=Value(NIGHT),
    )


DAY_OR_NIGHT = Case(
    When(light=Light.DAYLIGHT.value, then=Value(DAY)),
    When(light=Light.NIGHT.value, then=Value(NIGHT)),
    When(light__gt="", then=Value(TWILIGHT)),
    When(time=None, then=Value("")),
    When(_SUMMER_TIME, then=Case(*(When(month=m, then=_by_time([m], 60)) for m in range(6, 13)))),
    *(When(month=month, then=_by_time([month])) for month in range(1, 13)),
    default=_by_time(range(1, 13)),
)
