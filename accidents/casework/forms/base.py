from collections.abc import Iterable
from typing import Any

from django import forms
from django.db import models
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from accidents import display
from accidents.casework import services
from accidents.casework.models import Authority
from accidents.filing.forms.base import ReportForm
from accidents.filing.forms.sections import RemovalForm, SectionForm
from accidents.filing.wording import HINTS
from accidents.models import Part, Person, Recommendation
from accidents.parts import links_of


class CaseForm(ReportForm):
    """It needs no reason after acceptance, and is open to whoever may work on the case."""

    def start(self) -> None:
        super().start()
        self.fields.pop("reason", None)

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        revision = services.update_case(
            self.accident, by=self.user, version=self.accident.version, save=save, delete=delete
        )
        return revision is not None


class EntryForm(CaseForm, SectionForm):
    #: Names the flag of the bodies that are offered, if not all are.
    bodies = ""
    #: Fields of the section that the form does not ask for as they are.
    unasked: tuple[str, ...] = ()

    def adapt(self) -> None:
        model = self.section.model
        for name in self.unasked:
            self.asked.remove(name)
            del self.fields[name]
        for name in self.asked:
            if kind := links_of(model).get(name):
                self.fields[name] = self._link(name, kind)
            elif isinstance(model._meta.get_field(name), models.DateField):
                self.fields[name].help_text = HINTS["due_on"]
        body: Any = self.fields.get("authority")
        if body and self.bodies:
            stored = models.Q(pk=vars(self.row)["authority_id"])
            body.queryset = Authority.objects.filter(models.Q((self.bodies, True)) | stored)
        if body and body.required:
            body.empty_label = "—"

    def _link(self, name: str, kind: type[Part]) -> forms.Field:
        rows = {str(row.pk): row for row in self.report.of(kind)}
        return forms.TypedChoiceField(
            label=display.label(self.section.model, name),
            choices=[("", "—"), *((key, _described(row)) for key, row in rows.items())],
            coerce=rows.get,
            empty_value=None,
        )


class EntryRemovalForm(CaseForm, RemovalForm):
    pass


def _described(row: Part) -> str:
    if isinstance(row, Recommendation):
        return f"{row.addressee}: {Truncator(row.text).chars(80)}"
    if isinstance(row, Person):
        age = "" if row.age is None else _("age %(age)d") % {"age": row.age}
        details = (str(row), row.get_outcome_display(), age, row.body_number)
        return ", ".join(filter(None, details))
    return str(row)
