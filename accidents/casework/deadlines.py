"""When an inquiry's report is due. It is worked out on reading, so a new holiday counts at once."""

import datetime
from collections.abc import Iterable
from functools import cached_property

from accidents.casework.choices import DayKind
from accidents.casework.models import DayOff, Extension, Inquiry

#: Ends the count even if an administrator has made every day a day off.
_MOST_DAYS_A_WORKING_DAY = 30


class Calendar:
    """Reads the days off once, and only if a deadline needs them."""

    @cached_property
    def _days_off(self) -> list[DayOff]:
        return list(DayOff.objects.all())

    def after(self, start: datetime.date, days: int, kind: str) -> datetime.date:
        """The last of so many days, counted from the day after `start`."""
        if kind != DayKind.WORKING:
            return start + datetime.timedelta(days)
        date, left = start, days
        for _day in range(days * _MOST_DAYS_A_WORKING_DAY):
            date += datetime.timedelta(1)
            left -= not any(day_off.covers(date) for day_off in self._days_off)
            if not left:
                break
        return date

    def first_deadline(self, inquiry: Inquiry) -> datetime.date | None:
        if not inquiry.days_allowed:
            return None
        return self.after(inquiry.appointed_on, inquiry.days_allowed, inquiry.day_kind)

    def deadline(self, inquiry: Inquiry, extensions: Iterable[Extension]) -> datetime.date | None:
        """With those of the extensions that are this inquiry's. None if it was given no time."""
        dates = [each.until for each in extensions if each.inquiry_id == inquiry.pk]
        return max(filter(None, [self.first_deadline(inquiry), *dates]), default=None)
