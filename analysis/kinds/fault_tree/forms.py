"""The forms of the tree editor and of an option."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter, ValidationError

from accidents.choices import AccidentType
from accidents.models import Cause
from accidents.parsing import ParseError
from analysis.engines.faulttree.model import EVENT_KINDS, GATE_KINDS, Code
from analysis.kinds.fault_tree.starting import event_code
from analysis.workbench.editor.numbers import parse_number
from analysis.workbench.shapes import Shape

_CODE: TypeAdapter[str] = TypeAdapter(Code)
_PLAIN = Shape({"type": "number"}, {})
_SHARE = Shape({"type": "number", "maximum": 1}, {})
_PERCENTAGE = Shape({"type": "number", "x-unit": "%"}, {})
LARGEST_MINIMUM = 100


class Line(forms.CharField):
    """One line of text, however it was pasted."""

    def to_python(self, value: Any) -> str:
        return re.sub(r"[\x00-\x20]+", " ", super().to_python(value) or "").strip()


class Number(forms.FloatField):
    """Read as in every other model: a probability may be a percentage, and a unit is checked."""

    def __init__(self, label: Any, shape: Shape, **options: Any) -> None:
        # A browser's number box would refuse Bangla digits, and drop a comma without a word.
        widget = forms.TextInput({"inputmode": "decimal"})
        super().__init__(label=label, required=False, widget=widget, **options)
        self.shape = shape

    def clean(self, value: Any) -> float | None:
        try:
            number: float | None = super().clean(parse_number(value or "", self.shape))
        except ParseError as error:
            raise forms.ValidationError(str(error)) from None
        return number


class PartForm(forms.Form):
    """`taken` holds the codes that it may not have."""

    use_required_attribute = False

    label = Line(label=_("Name"), max_length=200, required=False)
    label_bn = Line(label=_("Name in Bangla"), max_length=200, required=False)
    code = Line(
        label=_("Code"),
        max_length=200,
        required=False,
        help_text=_("Leave it blank to have one made from the name."),
    )

    def __init__(self, *args: Any, taken: Collection[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.taken = set(taken) - {self.initial.get("code")}

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if code in self.taken:
            raise forms.ValidationError(gettext("This code is already in use."))
        try:
            return code and _CODE.validate_python(code)
        except ValidationError:
            raise forms.ValidationError(
                gettext("A code starts with a letter and holds only letters, digits, _ and -.")
            ) from None

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors or data["code"]:
            return data
        if not (data["label"] or data["label_bn"]):
            self.add_error("label", gettext("Give it a name or a code."))
            return data
        words = re.findall("[A-Za-z]+", data["label"]) or ["X"]
        stem = ("".join(word[0] for word in words) if words[1:] else words[0])[:6].upper()
        codes = [stem, *(f"{stem}{number}" for number in range(2, len(self.taken) + 2))]
        data["code"] = next(code for code in codes if code not in self.taken)
        return data


class GateForm(PartForm):
    field_order = ["label", "kind", "minimum"]

    kind = forms.ChoiceField(label=_("Kind"), choices=[(k, _(v)) for k, v in GATE_KINDS.items()])
    minimum = forms.IntegerField(
        label=_("How many inputs"),
        help_text=_("Only for an at-least gate."),
        required=False,
        min_value=1,
        max_value=LARGEST_MINIMUM,
    )

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if data.get("kind") != "atleast":
            data["minimum"] = None
        elif not self.errors and not data["minimum"]:
            self.add_error("minimum", gettext("Say how many of the inputs must occur."))
        return data


class EventForm(PartForm):
    field_order = ["label", "kind", "probability", "rate_per_hour", "formula", "state", "causes"]

    kind = forms.ChoiceField(label=_("Kind"), choices=[(k, _(v)) for k, v in EVENT_KINDS.items()])
    probability = Number(
        _("Probability"), _SHARE, min_value=0, max_value=1, help_text=_("Such as 0.002 or 2e-3.")
    )
    rate_per_hour = Number(_("Or a rate an hour"), _PLAIN, min_value=0)
    formula = Line(
        label=_("Or a formula"),
        required=False,
        help_text=_(
            "Such as lognormal-deviate(0.01, 3, 0.95): a mean, an error factor and its level."
        ),
    )
    state = forms.BooleanField(label=_("The house event is switched on"), required=False)
    causes = forms.MultipleChoiceField(
        label=_("Or follow these causes in the register"),
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "causes"}),
    )

    def __init__(self, *args: Any, causes: Sequence[Cause], **options: Any) -> None:
        """Without `causes` the tree is unbound, and the event keeps those that it has."""
        super().__init__(*args, **options)
        self.catalogue = {cause.code: cause for cause in causes}
        own = self.initial.get("causes", [])
        field = self.fields["causes"]
        assert isinstance(field, forms.MultipleChoiceField)
        ordered = sorted(causes, key=lambda cause: (cause.code not in own, str(cause)))
        field.choices = [(cause.code, f"{cause} ({cause.code})") for cause in ordered]
        if not causes:
            del self.fields["causes"]

    @property
    def gives_a_number(self) -> bool:
        """Whether the valid form says where the probability comes from, so that a link must go."""
        data = self.cleaned_data
        is_typed = data["probability"] is not None or data["rate_per_hour"] is not None
        return is_typed or bool(data["formula"] or data.get("causes")) or data["kind"] == "house"

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        if data["kind"] == "house":
            data |= {"probability": None, "rate_per_hour": None, "formula": "", "causes": []}
            return super().clean()
        data["state"] = None
        numbers = [data["probability"], data["rate_per_hour"], data.get("causes") or None]
        if numbers.count(None) < 2:
            message = gettext("Give only one of a probability, a rate and causes.")
            self.add_error("probability", message)
        elif data["formula"] and numbers.count(None) < 3:
            message = gettext("Clear the formula to give a probability, a rate or causes.")
            self.add_error("formula", message)
        elif data.get("causes") and not (data["label"] or data["label_bn"]):
            cause = self.catalogue[data["causes"][0]]
            data |= {"label": cause.name, "label_bn": cause.name_bn}
            if not data["code"] and (code := event_code(cause.code)) not in self.taken:
                data["code"] = code
        return super().clean()


class ChoosePartForm(forms.Form):
    def __init__(self, *args: Any, names: Mapping[str, str], **options: Any) -> None:
        super().__init__(*args, **options)
        choices = sorted(names.items(), key=lambda item: item[1])
        self.fields["code"] = forms.ChoiceField(label=_("Gate or event"), choices=choices)


class OptionForm(PartForm):
    """Each event's effect is asked for as a percentage, and stored as a factor."""

    source = Line(
        label=_("Source of the effects"),
        help_text=_("Without one, the effects are shown as assumed."),
        max_length=500,
        required=False,
    )
    in_force = forms.BooleanField(label=_("In force: count it in every result"), required=False)

    def __init__(self, *args: Any, events: Mapping[str, str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.events = events
        factors = self.initial.get("factors", {})
        for code, name in events.items():
            cut = f"{100 * (1 - factors[code]):.10g}" if code in factors else None
            self.fields[f"cut-{code}"] = Number(name, _PERCENTAGE, max_value=100, initial=cut)

    def about(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith("cut-")]

    def cuts(self) -> list[forms.BoundField]:
        return [self[f"cut-{code}"] for code in self.events]

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        cuts = {code: data.pop(f"cut-{code}", None) for code in self.events}
        data["factors"] = {code: round(1 - cut / 100, 12) for code, cut in cuts.items() if cut}
        if not self.errors and not data["factors"]:
            raise forms.ValidationError(gettext("Give a reduction for at least one event."))
        return data


class BindingForm(forms.Form):
    accident_type = forms.ChoiceField(
        label=_("Type of accident"),
        help_text=_("Events with causes take their probability from these accidents."),
        choices=[("", _("None: I will enter the probabilities")), *AccidentType.choices],
        required=False,
    )
    use_published = forms.BooleanField(
        label=_("Use the published totals of 1981–2018 where they apply"),
        help_text=_("They are of collisions, and need the whole of that period with no filter."),
        required=False,
        initial=True,
    )


class NewTreeForm(BindingForm):
    use_required_attribute = False
    field_order = ["name", "accident_type", "from_causes"]

    name = Line(label=_("Name"), help_text=_("The top event, such as “Fire”."), max_length=200)
    from_causes = forms.BooleanField(
        label=_("Start with the causes that are coded for that type"), required=False, initial=True
    )
