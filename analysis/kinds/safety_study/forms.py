"""A study's recommendation, as it is added and corrected."""

import hashlib
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import TypeAdapter

from accidents.filing.questions import question
from accidents.models import Recommendation
from analysis.engines.assessment.results import Assessment
from analysis.kinds.safety_study.presenting.ranking import VERDICTS
from analysis.kinds.safety_study.recommending import next_report_year
from analysis.models import Run, StudyRecommendation

WORDING = ["text", "addressee", "first_year", "due_on"]


def verdicts(run: Run) -> dict[str, str]:
    """By option, the best first."""
    found = TypeAdapter(Assessment).validate_python(run.output)
    names = [option["name"] for option in run.inputs["options"]]
    return {names[row]: str(VERDICTS[found.options[row].verdict]) for row in found.ranking}


class WordingForm(forms.ModelForm[StudyRecommendation]):
    use_required_attribute = False

    class Meta:
        model = StudyRecommendation
        fields = WORDING
        widgets = {"text": forms.Textarea({"rows": 3})}

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["due_on"] = question(Recommendation, "due_on")


class RecommendationForm(WordingForm):
    field_order = ["option"]

    option = forms.ChoiceField(label=gettext_lazy("Control option"))
    #: The run that the page showed, which need not be the latest by the time it is sent.
    shown = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, run: Run) -> None:
        super().__init__(data, {"first_year": next_report_year(), "shown": run.pk})
        self.fields["option"].choices = [  # type: ignore[attr-defined]
            (name, f"{name} ({verdict})") for name, verdict in verdicts(run).items()
        ]


class CorrectionForm(WordingForm):
    #: A checksum of the wording that the page showed, which somebody else may have corrected.
    shown = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, entry: StudyRecommendation, newer: Run | None) -> None:
        wording = {name: getattr(entry, name) for name in WORDING}
        self.checksum = hashlib.sha256(repr([entry.run_id, wording]).encode()).hexdigest()[:16]
        super().__init__(data, wording | {"shown": self.checksum})
        if newer and (verdict := verdicts(newer).get(entry.option)):
            self.fields["move_to"] = forms.TypedChoiceField(
                label=_("It rests on"),
                choices=[("", str(entry.run)), (newer.pk, f"{newer} ({verdict})")],
                coerce=lambda _number: newer,
                empty_value=None,
                required=False,
            )
