from dataclasses import replace
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accidents.filters import SelectionForm
from accidents.selection import Selection


class PeriodForm(SelectionForm):
    """The dashboard's filters, with the period first."""

    main = ["from", "to"]

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        self.fields["from"].label = _("Year")
        self.fields["to"].label = _("Last year, for a range")
        self.fields["fiscal"].help_text = _("The fiscal year 2021 is July 2021 to June 2022.")

    def has_filters(self) -> bool:
        return any(field.value() for field in self.more_lists())

    def selection(self) -> Selection:
        selection = Selection.from_query(self.query)
        if not selection.first_year:
            raise ValidationError(_("Enter the year of the report."))
        return replace(selection, last_year=selection.last_year or selection.first_year)


class CoverForm(forms.Form):
    language = forms.ChoiceField(
        label=gettext_lazy("Language of the report"),
        choices=settings.LANGUAGES,
        widget=forms.RadioSelect,
    )
    publisher = forms.CharField(
        label=gettext_lazy("Publisher"),
        help_text=gettext_lazy("The office named on the cover. It may be left empty."),
        max_length=120,
        required=False,
    )


class PublishForm(forms.Form):
    reason = forms.CharField(
        label=gettext_lazy("Why is the report being revised?"),
        help_text=gettext_lazy("This is printed in the report: name no person."),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
    )
    accept_mark = forms.BooleanField(
        label=gettext_lazy("Publish it although it counts unverified or synthetic records"),
        help_text=gettext_lazy("Every page will say so."),
    )

    def __init__(self, *args: Any, is_revision: bool, is_marked: bool) -> None:
        super().__init__(*args)
        if not is_revision:
            del self.fields["reason"]
        if not is_marked:
            del self.fields["accept_mark"]
