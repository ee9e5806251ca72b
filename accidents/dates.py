"""A local date in Bangladesh, known to the day, the month or only the year."""

import calendar
import datetime
from dataclasses import dataclass
from typing import Self

from django.utils.dates import MONTHS


@dataclass(frozen=True)
class PartialDate:
    year: int
    month: int | None = None
    day: int | None = None

    def __post_init__(self) -> None:
        if self.month is None and self.day is not None:
            raise ValueError("a day needs its month")
        _ = self.earliest  # raises ValueError for a day that no calendar has

    @classmethod
    def fromisoformat(cls, text: str) -> Self:
        return cls(*map(int, text.split("-", 2)))

    def isoformat(self) -> str:
        rest = [f"{part:02}" for part in (self.month, self.day) if part]
        return "-".join([f"{self.year:04}", *rest])

    @property
    def earliest(self) -> datetime.date:
        month, day = (1 if part is None else part for part in (self.month, self.day))
        return datetime.date(self.year, month, day)

    @property
    def latest(self) -> datetime.date:
        month = self.month or 12
        return datetime.date(self.year, month, self.day or calendar.monthrange(self.year, month)[1])

    def __str__(self) -> str:
        parts = (self.day, self.month and MONTHS[self.month], self.year)
        return " ".join(str(part) for part in parts if part is not None)
