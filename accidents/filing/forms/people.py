from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import rules, sections
from accidents.choices import Outcome
from accidents.filing import questions
from accidents.filing.fields import TextField
from accidents.filing.forms.base import ReportForm
from accidents.filing.forms.sections import CORRECT, SectionForm
from accidents.models import Part, Person
from accidents.report import Report
from noupath.accounts.models import User
from noupath.saving.conflicts import Typed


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
        self.is_new = True  # a list is compared in `clean`, not answer by answer
        if self.added:
            self.initial["names"] = "\n".join(person.name for person in self.added)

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
        is_changed = any(person.version > self.earlier["version"] for person in self.added)
        if self.cleaned_data.get("repeat") == CORRECT and is_changed:
            raise ValidationError(
                _("Some of these people have been changed since. Correct them one by one.")
            )

    def save(self) -> bool:
        shared = {name: self.cleaned_data[name] for name in self.SHARED}
        # One more than the limit is enough to be refused, however long the list is.
        names = self.cleaned_data["names"][: rules.MAX_PEOPLE + 1]
        replaced = self.added if self.corrects else []
        by_name = defaultdict(list)
        for person in replaced:
            by_name[person.name].append(person)
        kept = [by_name[name].pop(0) if by_name[name] else None for name in names]
        # A name that is gone gives its entry to a new one: it was most likely respelt.
        spare = iter([person for person in replaced if person not in kept])
        self.added = [person or next(spare, None) or Person() for person in kept]
        for person, name in zip(self.added, names, strict=True):
            for field, value in (shared | {"name": name}).items():
                setattr(person, field, value)
        return self.update(self.added, delete=list(spare))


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

    def answers_in(self, report: Report) -> dict[str, Typed]:
        person = next((person for person in report.people if person.pk == self.row.pk), None)
        if person is None:
            return {}
        outcome = "" if person.outcome == Outcome.MISSING else person.outcome
        return {"outcome": outcome, "date_of_death": questions.typed(person, "date_of_death")}

    def save(self) -> bool:
        self.row.outcome = self.cleaned_data["outcome"]
        self.row.date_of_death = self.cleaned_data["date_of_death"]
        return self.update([self.row])
