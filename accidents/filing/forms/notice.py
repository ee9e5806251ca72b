import secrets
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accidents import history, services
from accidents.choices import AccidentType
from accidents.filing import questions
from accidents.filing.forms.base import FilingForm
from accidents.models import Accident
from accidents.report import Report
from noupath.accounts.models import User

ASKED = ("date", "place", "type", "narrative")


class NoticeForm(FilingForm):
    """The first notice: just enough to give the report its number."""

    key = forms.SlugField(widget=forms.HiddenInput, max_length=100, required=False)

    def __init__(self, **options: Any) -> None:
        super().__init__(initial={"key": _new_key()}, **options)
        self.fields |= {name: questions.question(Accident, name) for name in ASKED}
        self.fields["type"] = forms.ChoiceField(
            label=self.fields["type"].label, choices=AccidentType.choices, widget=forms.RadioSelect
        )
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
        notice = Accident()
        for name in ASKED:
            questions.store(notice, name, self.cleaned_data[name])
        filed = services.create_report(
            Report(notice), by=by, idempotency_key=self.cleaned_data["key"]
        )
        if filed is not notice:
            self._refuse_if_reworded(filed)
        return filed

    def _refuse_if_reworded(self, filed: Accident) -> None:
        """Somebody went back and typed over a filed notice: a correction, or a second accident?"""
        first = history.report_at(filed, 1).accident
        if all(getattr(first, name) == self.cleaned_data[name] for name in ASKED):
            return
        self.data = {**dict(self.data.items()), "key": _new_key()}
        message = _(
            "This page has already filed report %(number)s, with other answers. To correct that "
            "report, open it. If this is another accident, save again."
        )
        raise ValidationError(
            format_html(
                '<a href="{}">{}</a>', filed.get_absolute_url(), message % {"number": filed.number}
            )
        )


def _new_key() -> str:
    return secrets.token_hex(16)
