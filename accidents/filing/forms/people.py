from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import rules, sections, services
from accidents.choices import Outcome
from accidents.filing import questions
from accidents.filing.fields import TextField
from accidents.filing.forms.base import ReportForm
from accidents.filing.forms.sections import SectionForm
from accidents.models import Part, Person
from accidents.report import Report
from noupath.accounts.models import User


class PersonForm(SectionForm):
    """Where the list would outnumber a total, it offers to raise the total on the same page."""

    def adapt(self) -> None:
        if aboard := self.fields.get("aboard"):
            assert isinstance(aboard, forms.ModelChoiceField)
            aboard.queryset = self.accident.vessels.all()
        self.offers_totals = "raise_totals" in self.data
        self.fields["raise_totals"] = forms.BooleanField(
            label=_("Raise the total to match the list of people"), required=False
        )

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        if self.offers_totals:
            yield "", [self["raise_totals"]]
        yield from super().groups()

    def refuse(self, error: ValidationError | PermissionDenied) -> None:
        findings = getattr(error, "findings", [])
        self.offers_totals |= any(f.field in rules.TOTAL_OF_OUTCOME.values() for f in findings)
        super().refuse(error)

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        save = list(save)
        if self.cleaned_data["raise_totals"]:
            new = [part for part in save if isinstance(part, Person) and not part.pk]
            named = Counter(person.outcome for person in [*self.report.people, *new])
            for outcome, name in rules.TOTAL_OF_OUTCOME.items():
                if (total := getattr(self.accident, name)) is not None:
                    setattr(self.accident, name, max(total, named[outcome]))
        return super().update(save, delete)


class ManyPeopleForm(PersonForm):
    """A list of names with the same fate, as a hospital or the police hand it over."""

    SHARED = ("outcome", "role", "aboard")

    def __init__(self, report: Report, user: User, **options: Any) -> None:
        section = sections.Section(
            sections.PEOPLE.slug,
            sections.PEOPLE.title,
            Person,
            "",
            (sections.Group("", self.SHARED),),
        )
        super().__init__(report, user, section=section, row=Person(), **options)

    def adapt(self) -> None:
        super().adapt()
        self.fields["names"] = TextField(
            label=_("Names, one on each line"),
            help_text=_("You can paste them from a list. The answers below hold for them all."),
            widget=forms.Textarea({"rows": 12}),
        )

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        offer = ["raise_totals"] if self.offers_totals else []
        yield "", [self[name] for name in (*offer, "names", *self.SHARED)]

    def clean_names(self) -> list[str]:
        names = [line.strip() for line in self.cleaned_data["names"].splitlines()]
        longest = Person._meta.get_field("name").max_length or 0
        for number, name in enumerate(names, start=1):
            if "\t" in name or len(name) > longest:
                message = _("Line %(number)d holds more than a name. Put one name on each line.")
                raise ValidationError(message % {"number": number})
        return [name for name in names if name]

    def clean(self) -> None:
        """The names are answer enough."""

    def save(self) -> bool:
        shared = {name: self.cleaned_data[name] for name in self.SHARED}
        # One more than the limit is enough to be refused, however long the list is.
        names = self.cleaned_data["names"][: rules.MAX_PEOPLE + 1]
        people = [Person(name=name, **shared) for name in names]
        return not self.was_added(people) and self.update(people)

    def fingerprint(self, row: Any) -> tuple[Any, ...]:
        return (row.name, *super().fingerprint(row))


class FoundForm(ReportForm):
    def __init__(self, report: Report, user: User, *, row: Person, **options: Any) -> None:
        super().__init__(report, user, **options)
        self.row = row
        self.fields["outcome"] = forms.ChoiceField(
            label=_("How were they found?"),
            help_text=_("The totals of the missing, dead and injured change to match."),
            choices=[pair for pair in Outcome.choices if pair[0] != Outcome.MISSING],
            widget=forms.RadioSelect,
        )
        self.fields["date_of_death"] = questions.question(Person, "date_of_death")
        self.start()

    def save(self) -> bool:
        outcome = Outcome(self.cleaned_data["outcome"])
        if self.row.outcome == outcome:
            return False
        self.row.date_of_death, self.row.accident = (
            self.cleaned_data["date_of_death"],
            self.accident,
        )
        services.record_found(
            self.row,
            outcome,
            by=self.user,
            version=self.accident.version,
            reason=self.cleaned_data.get("reason", ""),
        )
        return True
