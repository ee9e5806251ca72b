"""Forms that decide something, rather than record it."""

from copy import copy
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.casework import services
from accidents.casework.choices import Standing
from accidents.casework.forms.base import CaseForm, EntryRemovalForm
from accidents.casework.models import TollEntry
from accidents.filing.fields import TextField
from accidents.report import Report
from noupath.accounts.models import User


class AdoptionForm(EntryRemovalForm):
    """Like a removal, it is refused if the entry changed after the page was opened."""

    row: TollEntry
    sets_totals = True

    def start(self) -> None:
        super().start()
        self.totals_now = copy(self.accident)  # a refused save has changed the original in memory

    def save(self) -> bool:
        if "set-aside" in self.data:
            if self.row.standing != Standing.REPORTED:
                raise ValidationError(_("Only a figure that is waiting can be set aside."))
            self.row.standing = Standing.SET_ASIDE
            return self.update([self.row])
        self.row.accident = self.accident
        services.adopt_toll(self.row, by=self.user, version=self.accident.version)
        return True


class DecisionForm(CaseForm):
    """It holds only for the very version that its page showed."""

    def __init__(self, report: Report, user: User, **options: Any) -> None:
        super().__init__(report, user, **options)
        self.start()

    def clean(self) -> None:
        if self.seen_version != self.accident.version:
            self.data = {**dict(self.data.items()), "version": self.accident.version}
            raise ValidationError(
                _("The case was changed after you opened this page. Read the page again first.")
            )


class ClosingForm(DecisionForm):
    def start(self) -> None:
        super().start()
        self.fields["reason"] = _reason(_("Why is the case being closed?"))

    def save(self) -> bool:
        note = self.cleaned_data["reason"]
        services.close_case(self.accident, by=self.user, version=self.accident.version, note=note)
        return True


class ReopeningForm(DecisionForm):
    def start(self) -> None:
        super().start()
        self.fields["reason"] = _reason(_("Why is the case being opened again?"))

    def save(self) -> bool:
        accident, reason = self.accident, self.cleaned_data["reason"]
        services.reopen_case(accident, by=self.user, version=accident.version, reason=reason)
        return True


def _reason(label: str) -> TextField:
    return TextField(label=label, widget=forms.Textarea({"rows": 3}), required=False)
