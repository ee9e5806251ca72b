from typing import Any

from django import forms
from django.apps import apps
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.models import Accident, Attachment
from accidents.privacy.mentions import Mention
from accidents.privacy.tables import capacities


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        help_text=_("As the reports spell it. Search again for each other spelling or script."),
        min_length=3,
        max_length=200,
    )


class ErasureForm(NameForm):
    mentions = forms.MultipleChoiceField(
        label=_("Which of these are this person?"),
        help_text=_("Others may have the same name. An entry is listed with each name it has had."),
        widget=forms.CheckboxSelectMultiple,
    )
    attachments = forms.ModelMultipleChoiceField(
        Attachment.objects.none(),
        label=_("Attachments to delete for good"),
        help_text=_("Their contents cannot be searched. Open each report to see them."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("Such as the number of the request or order. It is kept in the history."),
        max_length=2000,
    )
    understood = forms.BooleanField(label=_("I understand that this cannot be undone"))

    def __init__(self, found: list[Mention], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Keyed by content, so that a tick cannot move to another entry if the list changes.
        self.found = {salted_hmac("mention", repr(m)).hexdigest(): m for m in found}
        accidents = Accident.objects.select_related("source").in_bulk(
            {m.accident_id for m in found}
        )
        fields: dict[str, Any] = self.fields
        fields["name"].widget = forms.HiddenInput()
        fields["mentions"].choices = [
            (key, _label(mention, accidents.get(mention.accident_id)))
            for key, mention in self.found.items()
        ]
        files = Attachment.objects.filter(accident__in=accidents)
        fields["attachments"].queryset = files
        fields["attachments"].label_from_instance = lambda f: f"{accidents[f.accident_id]}: {f}"
        if not files.exists():
            del fields["attachments"]

    def clean_mentions(self) -> list[Mention]:
        return [self.found[key] for key in self.cleaned_data["mentions"]]


def _label(mention: Mention, accident: Accident | None) -> str:
    if accident is None:
        where = apps.get_model(mention.model)._meta.verbose_name_plural
        return f"{gettext('Outside the reports')} · {where} · {mention.name}"
    if capacity := capacities().get(mention.capacity):
        is_own_row = capacity.name.name == "name"
        where = capacity.model._meta.verbose_name if is_own_row else capacity.name.verbose_name
    else:
        where = gettext("In a text, a reason or an imported row")
    return f"{accident} ({accident.date}) · {where} · {mention.name}"
