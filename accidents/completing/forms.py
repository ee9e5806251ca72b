from collections.abc import Collection
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.choices import AccidentType, RouteClass
from accidents.completing.answers import Answer
from accidents.models import Cause, District, River, ServiceRoute, Upazila
from accidents.places.gazetteer import current_gazetteer
from accidents.places.routes import RouteReader
from accidents.text import clean_text

_BLANK = [("", "---------")]


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for the change"),
        help_text=_("It goes into the history of each accident."),
        max_length=500,
        error_messages={"required": _("Give a reason for the change.")},
    )


class UpazilaField(forms.ModelChoiceField[Upazila]):
    def label_from_instance(self, obj: Upazila) -> str:
        return obj.full_name


class AnswerForm(ReasonForm):
    district = forms.ModelChoiceField(District.objects.all(), label=_("District"), required=False)
    upazila = UpazilaField(
        Upazila.objects.select_related("district"), label=_("Upazila"), required=False
    )
    named_river = forms.ModelChoiceField(River.objects.all(), label=_("River"), required=False)
    service_route = forms.CharField(
        label=_("Service route"),
        help_text=_("Its two ends, like Dhaka-Barishal."),
        max_length=80,
        required=False,
    )
    route_class = forms.ChoiceField(
        label=_("Route class"), choices=[*_BLANK, *RouteClass.choices], required=False
    )
    type = forms.ChoiceField(
        label=_("Type"), choices=[*_BLANK, *AccidentType.choices], required=False
    )
    causes = forms.ModelMultipleChoiceField(
        Cause.objects.all(), label=_("Causes"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def __init__(self, *args: Any, asking: Collection[str] = (), **options: Any) -> None:
        super().__init__(*args, **options)
        self.asking = list(asking or AnswerForm.base_fields.keys() - {"reason"})
        for name in AnswerForm.base_fields.keys() - {"reason", *self.asking}:
            del self.fields[name]
        self.fields["reason"] = self.fields.pop("reason")

    def clean_service_route(self) -> ServiceRoute | None:
        """A route whose ends the gazetteer lacks is added as it was typed."""
        if not (text := clean_text(self.cleaned_data["service_route"])):
            return None
        if route := RouteReader(current_gazetteer()).read(text):
            return route
        ends = [end.strip() for end in text.replace("–", "-").replace(" to ", "-").split("-")]
        if len(ends) != 2 or not all(map(slugify, ends)):
            raise ValidationError(gettext("Type the two ends in English, like Dhaka-Barishal."))
        ends.sort(key=lambda end: (end.casefold() != "dhaka", end.casefold()))
        return ServiceRoute(slug=slugify(" ".join(ends)), name="–".join(ends))

    def clean(self) -> None:
        upazila, district = self.cleaned_data.get("upazila"), self.cleaned_data.get("district")
        if upazila and district not in (None, upazila.district):
            message = gettext("%(upazila)s is in the district of %(district)s.")
            self.add_error("upazila", message % {"upazila": upazila, "district": upazila.district})
        if not self.errors and not self.answer:
            raise ValidationError(gettext("Choose an answer."))

    @property
    def answer(self) -> Answer:
        return {name: value for name in self.asking if (value := self.cleaned_data.get(name))}


class GroupForm(AnswerForm):
    seen = forms.CharField(widget=forms.HiddenInput)


class CodingForm(AnswerForm):
    version = forms.IntegerField(widget=forms.HiddenInput)


class BulkChangeForm(AnswerForm):
    overwrite = forms.BooleanField(
        label=_("Also replace the values that accidents already have"),
        help_text=_("Without this, only gaps are filled."),
        required=False,
    )


class TreeEvidenceForm(forms.Form):
    sources = forms.MultipleChoiceField(
        label=_("Use the coded accidents of these sources instead of the published totals"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
