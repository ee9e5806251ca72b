"""Which days lie around an Eid."""

import datetime
from dataclasses import dataclass
from typing import Self

from accidents.festivals.models import Eid, Festival

#: People travel home in the week before Eid, and back in the week after it.
DAYS_EITHER_SIDE = 7
OTHER_DAYS = "other"


@dataclass(frozen=True)
class EidCalendar:
    #: The festival of each day that is around one.
    days: dict[datetime.date, str]
    #: The years that have both Eids. Of another year's days, only those in `days` are known.
    years: set[int]

    @classmethod
    def read(cls) -> Self:
        eids = list(Eid.objects.values_list("date", "festival"))
        offsets = [datetime.timedelta(n) for n in range(-DAYS_EITHER_SIDE, DAYS_EITHER_SIDE + 1)]
        fitr, adha = ({day.year for day, of in eids if of == name} for name in Festival.values)
        return cls({day + offset: of for day, of in eids for offset in offsets}, fitr & adha)

    def key_of(self, day: datetime.date) -> str | None:
        return self.days.get(day) or (OTHER_DAYS if day.year in self.years else None)
