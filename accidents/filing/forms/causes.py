"""The whole catalogue of causes on one page: tick them, and weigh them if you wish."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import rules
from accidents.cause_words import CauseReader
from accidents.choices import AccidentType, CauseGroup
from accidents.filing import questions
from accidents.filing.fields import ParsedField, read_weight
from accidents.filing.forms.base import ReportForm
from accidents.models import AccidentCause, Cause
from accidents.report import Report
from accidents.text import search_key
from noupath.accounts.models import User
from noupath.saving.conflicts import Typed


@dataclass(frozen=True)
class Option:
    cause: Cause
    is_ticked: bool
    weight: forms.BoundField

    @property
    def words(self) -> str:
        cause = self.cause
        names = [cause.name, cause.name_bn, *cause.all_codes, cause.everyday_words]
        return " ".join(dict.fromkeys(search_key(" ".join(names)).split()))


@dataclass(frozen=True)
class OptionGroup:
    heading: StrOrPromise
    options: list[Option]
    is_open: bool = False


class CausesForm(ReportForm):
    #: Narrows the causes that are listed. Ticked ones always show.
    query = ""

    def __init__(self, report: Report, user: User, **options: Any) -> None:
        super().__init__(report, user, **options)
        self.catalogue = {cause.code: cause for cause in sorted(Cause.objects.all(), key=str)}
        self.fields["causes"] = forms.MultipleChoiceField(
            label=_("Causes"), choices=list(self.catalogue.items()), required=False
        )
        for code, cause in self.catalogue.items():
            label = _("Weight of “%(cause)s”") % {"cause": cause}
            weight = ParsedField(read_weight, size=5, label=label, required=False)
            weight.widget.attrs["aria-label"] = label
            # The box is out of sight beside an unticked cause, so what it holds must not count.
            weight.disabled = self.is_bound and code not in self["causes"].data
            self.fields[_weight(code)] = weight
        self.start()

    def answers_in(self, report: Report) -> dict[str, Typed]:
        entries = {entry.cause_id: entry for entry in report.causes}
        coded = {code: entries[c.pk] for code, c in self.catalogue.items() if c.pk in entries}
        weights = {
            _weight(code): questions.typed(coded[code], "stated_weight") if code in coded else ""
            for code in self.catalogue
        }
        return {"causes": list(coded), **weights}

    def full_clean(self) -> None:
        super().full_clean()
        for field in self.fields.values():
            field.disabled = False

    def listed(self) -> tuple[list[Option], list[OptionGroup]]:
        """The ticked causes, and then each of the others once, the likeliest first."""
        ticked = self["causes"].value() or []
        words = [word.removesuffix("s") for word in search_key(self.query).split()]
        options = [
            Option(c, code in ticked, self[_weight(code)]) for code, c in self.catalogue.items()
        ]
        left = [o for o in options if not o.is_ticked and all(word in o.words for word in words)]
        groups = []
        for heading, causes, is_open in self._shelves():
            if shelved := [option for option in left if option.cause in causes]:
                groups.append(OptionGroup(heading, shelved, is_open))
                left = [option for option in left if option.cause not in causes]
        return [option for option in options if option.is_ticked], groups

    def _shelves(self) -> Iterator[tuple[StrOrPromise, set[Cause], bool]]:
        causes, accident = self.catalogue.values(), self.accident
        proposals = CauseReader(causes).propose_for(accident)
        yield _("Suggested by the report's words"), {p.cause for p in proposals}, True
        for type_ in filter(None, [accident.type, *(accident.followed_by or [])]):
            heading = _("Usual causes: %(type)s") % {"type": AccidentType(type_).label}
            usual = {cause for cause in causes if type_ in cause.usual_for}
            yield heading, usual, type_ == accident.type
        for group in CauseGroup:
            yield group.label, {cause for cause in causes if cause.group == group}, False

    def field_of(self, finding: rules.Finding) -> str | None:
        return _weight(finding.row.cause.code) if isinstance(finding.row, AccidentCause) else None

    def save(self) -> bool:
        entries = {entry.cause.code: entry for entry in self.report.causes}
        kept = []
        for code in dict.fromkeys(self.cleaned_data["causes"]):
            entry = entries.pop(code, None) or AccidentCause(cause=self.catalogue[code])
            if _weight(code) in self.changed_data:
                entry.stated_weight = self.cleaned_data[_weight(code)]
            kept.append(entry)
        return self.update(kept, delete=entries.values())


def _weight(code: str) -> str:
    return f"weight_{code}"
