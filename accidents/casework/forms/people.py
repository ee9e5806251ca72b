from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accidents import display
from accidents.casework import people_lists
from accidents.casework.forms.base import CaseForm, EntryForm
from accidents.filing.fields import TextField
from accidents.filing.forms.people import PersonForm
from accidents.importing import files
from accidents.models import Person
from accidents.report import Report
from accidents.sections import Group, Section
from noupath.accounts.models import User


class DetailsForm(PersonForm, EntryForm):
    pass


class PeopleListForm(PersonForm, CaseForm):
    """A list sent again changes nothing, so it needs no question about what was saved before."""

    def __init__(self, report: Report, user: User, **options: Any) -> None:
        section = Section("people", "", Person, "", (Group("", ("outcome",)),))
        super().__init__(report, user, section=section, row=Person(), **options)
        self.joined = people_lists.Joined()

    def adapt(self) -> None:
        super().adapt()
        headings = ", ".join(display.label(Person, name) for name in people_lists.COLUMNS)
        self.fields["columns"] = _PastedField(
            label=_("Paste the columns, with their headings"),
            help_text=_("These headings are known: %(headings)s.") % {"headings": headings},
            widget=forms.Textarea({"rows": 10, "wrap": "off"}),
            required=False,
        )
        self.fields["file"] = forms.FileField(
            label=_("Or choose a spreadsheet"), help_text="XLSX, XLS, ODS, CSV", required=False
        )
        self.fields["outcome"].label = _("What happened to them, where the list does not say")
        ticks = {
            "skips_unknown": _("Leave out the columns whose headings are not known"),
            "changes_outcomes": _("Change the outcomes of people who are listed already"),
        }
        for name, label in ticks.items():
            self.fields[name] = forms.BooleanField(label=label, required=False)

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        offer = ["raise_totals"] if self.offers_totals else []
        names = (*offer, "columns", "file", "skips_unknown", "outcome", "changes_outcomes")
        yield "", [self[name] for name in names]

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["columns"].strip()) == bool(self.files):
            self.add_error("columns", _("Either paste the columns or choose a file."))

    def refuse(self, error: Any) -> None:
        super().refuse(error)
        if self.files:
            self.add_error("file", _("Choose the file again: a browser does not keep it."))

    def save(self) -> bool:
        answers = self.cleaned_data
        try:
            lines = people_lists.read_people(self._sheet(), skips_unknown=answers["skips_unknown"])
            shared = {"outcome": answers["outcome"]} if answers["outcome"] else {}
            self.joined = people_lists.join(
                [(number, shared | values) for number, values in lines],
                self.report.people,
                changes_outcomes=answers["changes_outcomes"],
            )
        except ValidationError as error:
            raise ValidationError({"file" if self.files else "columns": error.messages}) from None
        return self.update([*self.joined.updated, *self.joined.added])

    def _sheet(self) -> files.Sheet:
        if upload := self.cleaned_data["file"]:
            return people_lists.sheet_of(upload.read(files.SMALL_BYTES + 1))
        return people_lists.pasted_sheet(self.cleaned_data["columns"])


class _PastedField(TextField):
    def to_python(self, value: Any) -> str:
        return str(value or "")  # a tab at the start stands for an empty first cell


class SearchForm(forms.Form):
    q = TextField(
        label=gettext_lazy("Name, or the identification number of a body"),
        help_text=gettext_lazy("In Bangla or English. Names that sound alike are found too."),
        max_length=200,
    )
