"""Blocks of words."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.blocks.numbers import format_number


@dataclass(frozen=True)
class Heading:
    """Level 1 opens a section (h2 on a page, an entry in a PDF's contents); 2 and 3 divide it."""

    text: str
    level: int = 1
    #: In a PDF with numbered sections, stands in place of the next number. "" is no number.
    number: str | None = None


@dataclass(frozen=True)
class Paragraph:
    """Running text. Line breaks are kept."""

    text: str


@dataclass(frozen=True)
class Note:
    """Text set apart: how to read a result or, as a warning, why to distrust it."""

    text: str
    warning: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Figure:
    """One headline number, with a line of context under it."""

    label: str
    value: float | str | None
    format: str = ",d"
    note: str = ""
    link: str = ""
    at_least: bool = False

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return format_number(self.value, self.format) + "+" * self.at_least


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class PageBreak:
    """Start a new page of a PDF. A web page ignores it.

    A `soft` one keeps what comes before it to a page: it shrinks a little of an overflow away,
    and gives way where it would leave much of a page blank.
    """

    soft: bool = False
