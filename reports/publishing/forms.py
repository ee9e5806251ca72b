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
from reports.extent import Extent
from reports.monthly import OF_TIME
from reports.wording import fill
from reports.yearly.scope import days_of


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
        selection = replace(selection, last_year=selection.last_year or selection.first_year)
        days_of(selection)  # refuses days outside the years
        return selection


class CoverForm(forms.Form):
    language = forms.ChoiceField(
        label=gettext_lazy("Language of the report"),
        choices=settings.LANGUAGES,
        widget=forms.RadioSelect,
    )
    extent = forms.ChoiceField(
        label=gettext_lazy("Length of the report"),
        choices=Extent.choices,
        widget=forms.RadioSelect,
        required=False,
    )
    publisher = forms.CharField(
        label=gettext_lazy("Publisher"),
        help_text=gettext_lazy("Leave it empty to print the office's name, as set in the admin."),
        max_length=120,
        required=False,
    )

    def clean_extent(self) -> str:
        return str(self.cleaned_data["extent"] or Extent.STANDARD)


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
    accept_unfinished = forms.BooleanField(
        label=gettext_lazy("Publish it although the period has not ended"),
        help_text=gettext_lazy("The report says so in its summary."),
    )

    def __init__(self, *args: Any, **is_asked: bool) -> None:
        super().__init__(*args)
        self.fields = {name: field for name, field in self.fields.items() if is_asked[name]}


class ProseField(forms.CharField):
    """A browser would cut a pasted text at `maxlength` without a word, so the server checks it."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {}

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class PassageForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)

    def __init__(self, *args: Any, longest: int, may_leave_out: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        hint = fill(_("Up to %(count)s characters."), count=longest)
        for name, label, language in (
            ("text", _("In English"), "en"),
            ("text_bn", _("In Bangla"), "bn"),
        ):
            widget = forms.Textarea({"rows": 8, "lang": language})
            self.fields[name] = ProseField(
                label=label, help_text=hint, max_length=longest, required=False, widget=widget
            )
        if may_leave_out:
            self.fields["is_left_out"] = forms.BooleanField(
                label=_("Leave this section out of the report"), required=False
            )


class MonthForm(SelectionForm):
    """The dashboard's filters, with a month in place of the period."""

    main = ["for"]

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        for name in ("from", "to", "since", "until", *OF_TIME):
            self.fields.pop(name, None)
        widget = forms.DateInput({"type": "month", "placeholder": "2021-12"})
        self._add("for", forms.CharField(label=_("Month"), widget=widget))
