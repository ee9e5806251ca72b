from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.running import DEFAULT_SEED, LARGEST_SEED


class AboutForm(forms.Form):
    use_required_attribute = False

    name = forms.CharField(label=_("Name"), max_length=200)
    name_bn = forms.CharField(label=_("Name in Bangla"), max_length=200, required=False)
    description = forms.CharField(
        label=_("Description"), required=False, widget=forms.Textarea({"rows": 3})
    )
    description_bn = forms.CharField(
        label=_("Description in Bangla"), required=False, widget=forms.Textarea({"rows": 3})
    )
    note = forms.CharField(label=_("What changed, and why"), max_length=500, required=False)


class SeedForm(forms.Form):
    seed = forms.IntegerField(
        label=_("Seed"),
        help_text=_("The same seed gives the same result."),
        initial=DEFAULT_SEED,
        min_value=0,
        max_value=LARGEST_SEED,
        required=False,
    )


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(each, initial) for each in data or [None]]


class ImportForm(forms.Form):
    file = _FilesField(
        label=_("File"), help_text=_("If an Open-PSA model is in several files, choose them all.")
    )
    kind = forms.ChoiceField(label=_("Kind of model"), required=False)

    def __init__(self, *args: Any, kind: str = "") -> None:
        """With a `kind` it does not ask for one."""
        super().__init__(*args)
        kinds = [get_kind(kind)] if kind else list(all_kinds().values())
        self.formats = [(each.label, importer) for each in kinds for importer in each.importers]
        if kind:
            del self.fields["kind"]
        else:
            choices = [("", _("Tell from the file")), *((each.key, each.label) for each in kinds)]
            self.fields["kind"].choices = choices  # type: ignore[attr-defined]
