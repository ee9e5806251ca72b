from typing import Any

from django import forms
from django.utils.translation import gettext as _

from accidents.choices import Action
from accidents.filing.fields import TextField
from accidents.filing.forms.base import FilingForm
from accidents.models import Accident
from accidents.services import StaleVersionError, workflow
from noupath.accounts.models import User


class StepForm(FilingForm):
    """One step of the workflow, taken on exactly the version that the user read."""

    version = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=2**30)

    def __init__(self, accident: Accident, step: Action, **options: Any) -> None:
        super().__init__(initial={"version": accident.version}, **options)
        self.accident, self.step = accident, step
        if step in workflow.NEEDS_REASON:
            self.fields["reason"] = TextField(
                label=_("What must be corrected?") if step == Action.RETURNED else _("Reason"),
                widget=forms.Textarea({"rows": 5}),
                error_messages={"required": _("Give a reason.")},
            )

    def save(self, by: User) -> None:
        version = self.cleaned_data["version"]
        reason = self.cleaned_data.get("reason", "")
        try:
            workflow.take_step(self.accident, self.step, by=by, version=version, reason=reason)
        except StaleVersionError as error:
            self.data = {"version": self.accident.version, "reason": reason}
            message = _("The report was changed after you opened it. Read it again first.")
            raise forms.ValidationError(message, code="stale") from error
