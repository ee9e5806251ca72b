from django import forms
from django.utils.translation import gettext_lazy as _

from accidents.models import Accident


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=2000)
    #: The versions that the reviewer read.
    seen = forms.CharField(widget=forms.HiddenInput)


class DecisionForm(ReasonForm):
    DISTINCT = "distinct"

    decision = forms.ChoiceField(label=_("Is this one accident?"), widget=forms.RadioSelect)
    field_order = ["decision"]

    def offer(self, first: Accident, second: Accident) -> None:
        keep = _("Yes. Count %(kept)s, and merge %(duplicate)s into it")
        self.fields["decision"].choices = [  # type: ignore[attr-defined]
            (first.pk, keep % {"kept": first, "duplicate": second}),
            (second.pk, keep % {"kept": second, "duplicate": first}),
            (self.DISTINCT, _("No, these are two accidents")),
        ]
        self.fields["reason"].required = False
        self.fields["reason"].help_text = _("Needed for a merge. It is kept in the history.")
