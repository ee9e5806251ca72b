"""What every test has in common."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from django.utils.translation import gettext as _

from analysis.inference.mathematics import SIGNIFICANCE


class Verdict(StrEnum):
    RISE = "rise"
    FALL = "fall"
    CHANCE = "chance"
    UNTESTED = "untested"

    @classmethod
    def of(cls, change: float, p_value: float) -> "Verdict":
        if p_value >= SIGNIFICANCE:
            return cls.CHANCE
        return cls.RISE if change > 0 else cls.FALL


@dataclass(frozen=True)
class Untested:
    """Stands in for a result that the records cannot bear, and says why."""

    sentence: str

    def __bool__(self) -> Literal[False]:
        return False


def limited(finding: str, years: str) -> str:
    """A finding that rests on only some of the period's years names them."""
    if not years:
        return finding
    return _("For %(years)s only: %(finding)s") % {"years": years, "finding": finding}
