from typing import Any, NoReturn

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accidents import history, services
from accidents.choices import AccidentType, Status
from accidents.filing import questions
from accidents.filing.forms.base import FilingForm
from accidents.filing.forms.place import suggest_places
from accidents.models import Accident
from accidents.report import Report
from noupath.accounts.models import User
from noupath.saving.tickets import new_key

ASKED = ("date", "place", "type", "narrative")


class NoticeForm(FilingForm):
    """The first notice: just enough to give the report its number."""

    key = forms.SlugField(widget=forms.HiddenInput, max_length=100, required=False)
    #: Set once the user has been asked whether this is a second accident.
    is_another = forms.BooleanField(widget=forms.HiddenInput, required=False)

    def __init__(self, key: str, filed: Accident | None = None, **options: Any) -> None:
        """`filed` is the report that this opening of the page made, before the user went Back."""
        answers = {name: questions.typed(filed, name) for name in ASKED} if filed else {}
        super().__init__(initial={"key": key, **answers}, **options)
        self.fields |= {name: questions.question(Accident, name) for name in ASKED}
        self.fields["type"] = forms.ChoiceField(
            label=self.fields["type"].label, choices=AccidentType.choices, widget=forms.RadioSelect
        )
        suggest_places(self.fields["place"])
        self.fields["narrative"].label = _("Describe what happened (optional)")
        self.fields["narrative"].widget.attrs["rows"] = 3
        for name, message in [
            ("date", _("Give the date, or at least the year.")),
            ("place", _("Say where it happened.")),
            ("type", _("Say what kind of accident it was.")),
        ]:
            self.fields[name].required = True
            self.fields[name].error_messages["required"] = message

    def save(self, by: User) -> Accident:
        notice, key = Accident(), self.cleaned_data["key"]
        for name in ASKED:
            questions.store(notice, name, self.cleaned_data[name])
        twin = _twin(notice, by)
        if twin and twin.idempotency_key != key and not self.cleaned_data["is_another"]:
            self._ask_if_another(twin)
        filed = services.create_report(Report(notice), by=by, idempotency_key=key)
        if filed is not notice:
            first = history.report_at(filed, 1).accident
            if any(getattr(first, name) != self.cleaned_data[name] for name in ASKED):
                self._ask_if_another(filed)
        return filed

    def _ask_if_another(self, filed: Accident) -> NoReturn:
        self.data = {**dict(self.data.items()), "key": new_key(), "is_another": "True"}
        message = _(
            "You have already filed report %(number)s. If this is the same accident, open that "
            "report. If it is another accident, save again."
        )
        link = reverse("filing:tasks", args=[filed.pk])
        text = message % {"number": filed.number}
        raise ValidationError(format_html('<a href="{}" data-discard>{}</a>', link, text))


def _twin(notice: Accident, by: User) -> Accident | None:
    """The user's latest draft with the very same answers."""
    names = ("year", "month", "day", "place", "type", "narrative")
    drafts = Accident.objects.filter(created_by=by, status=Status.DRAFT)
    return drafts.filter(**{name: getattr(notice, name) for name in names}).order_by("pk").last()
