"""One row of a report, or none, as the contents of the form's boxes."""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _

from accidents import display, sections
from accidents.models import Versioned
from analysis.blocks import format_number, local_digits
from reports.printing.boxes import Answer, Box, Ticks


def numbered(item: int, title: str) -> str:
    return f"{format_number(item)}. {title}"


@dataclass(frozen=True)
class Answers:
    model: type[Versioned]
    #: None on a blank form.
    row: Versioned | None
    personal: bool

    def item(self, number: int, name: str, *more: str, share: float = 1) -> Box:
        """A numbered box named after its first field, with further fields under their labels."""
        entries = [self.text(name, label=False), *map(self.text, more)]
        return Box(numbered(number, self.label(name)), entries, share)

    def box(self, name: str, *, share: float = 1, room: int = 1) -> Box:
        return Box(self.label(name), [self.text(name, label=False, room=room)], share)

    def choice(self, name: str, *, number: int = 0, share: float = 1, columns: int = 1) -> Box:
        title = numbered(number, self.label(name)) if number else self.label(name)
        return Box(title, [self.ticks(name, label=False, columns=columns)], share)

    def label(self, name: str) -> str:
        return display.label(self.model, name)

    def text(self, name: str, *, label: bool = True, room: int = 1) -> Answer:
        caption = f"{self.label(name)}:" if label else ""
        if self.row is None:
            return Answer("", caption, 3 if name.endswith("address") else max(room, 2))
        if not display.readable(self.model, [name], personal=self.personal):
            return Answer(_("Withheld"), caption, is_withheld=True)
        answer = display.answer(self.row, name)
        if name in getattr(self.row, "derived_fields", ()):
            answer = _("%(answer)s (derived)") % {"answer": answer}
        # Typed text keeps its digits: it may be a registration or a telephone number.
        is_typed = isinstance(getattr(self.row, name, None), str | models.Model | FieldFile)
        return Answer(answer if is_typed else local_digits(answer), caption)

    def if_answered(self, *names: str) -> list[Answer]:
        """For what the paper form does not ask, such as an old register's own words."""
        names = tuple(display.readable(self.model, names, personal=self.personal))
        return [self.text(n) for n in names if self.row and sections.is_answered(self.row, n)]

    def ticks(self, name: str, *, label: bool = True, columns: int = 1) -> Ticks:
        field: Any = self.model._meta.get_field(name)
        chosen = getattr(self.row, name, None)
        options = [(str(text), value == chosen) for value, text in field.flatchoices]
        return Ticks(options, f"{self.label(name)}:" if label else "", columns)
