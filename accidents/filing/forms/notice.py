import datetime
from typing import Any, NoReturn

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accidents import history, rules, services
from accidents.casework.choices import Standing
from accidents.casework.models import TOLLS, TollEntry
from accidents.choices import AccidentType, Status
from accidents.filing import questions
from accidents.filing.forms.base import FilingForm
from accidents.filing.forms.place import suggest_places
from accidents.models import Accident, InvolvedVessel
from accidents.report import Report
from noupath.accounts.models import User
from noupath.saving.conflicts import Typed
from noupath.saving.tickets import new_key

ASKED = ("date", "place", "type", "narrative", *TOLLS, "latitude", "longitude")


class NoticeForm(FilingForm):
    """The first notice: enough to give the report its number, and to raise the alarm."""

    key = forms.SlugField(widget=forms.HiddenInput, max_length=100, required=False)
    #: Set once the user has been asked whether this is a second accident.
    is_another = forms.BooleanField(widget=forms.HiddenInput, required=False)

    def __init__(self, key: str, filed: Accident | None = None, **options: Any) -> None:
        """`filed` is the report that this opening of the page made, before the user went Back."""
        answers = _answers(Report.load(filed)) if filed else {}
        super().__init__(initial={"key": key, **answers}, **options)
        self.fields |= {name: questions.question(Accident, name) for name in ASKED}
        self.fields["type"] = forms.ChoiceField(
            label=self.fields["type"].label, choices=AccidentType.choices, widget=forms.RadioSelect
        )
        suggest_places(self.fields["place"])
        self.fields["narrative"].label = _("Describe what happened (optional)")
        self.fields["narrative"].widget.attrs["rows"] = 3
        self.fields["vessel"] = vessel = questions.question(InvolvedVessel, "name")
        vessel.label, vessel.help_text, vessel.required = _("Name of the vessel"), "", False
        for name in (*TOLLS, "latitude", "longitude"):
            self.fields[name].help_text = ""  # the page has one hint for each group
        for name, message in [
            ("date", _("Give the date, or at least the year.")),
            ("place", _("Say where it happened.")),
            ("type", _("Say what kind of accident it was.")),
        ]:
            self.fields[name].required = True
            self.fields[name].error_messages["required"] = message

    def save(self, by: User, written_at: datetime.datetime | None = None) -> Accident:
        """File the notice, or return the report that its key has made already."""
        notice, key = self._report(written_at or timezone.now()), self.cleaned_data["key"]
        is_resent = key and Accident.objects.filter(created_by=by, idempotency_key=key).exists()
        twin = None if is_resent else _twin(notice.accident, by)
        if twin and twin.idempotency_key != key and not self.cleaned_data["is_another"]:
            self._ask_if_another(twin)
        answers = _answers(notice)
        filed = services.create_report(notice, by=by, idempotency_key=key)
        if filed is not notice.accident and _answers(history.report_at(filed, 1)) != answers:
            self._ask_if_another(filed)
        return filed

    def field_of(self, finding: rules.Finding) -> str | None:
        return "vessel" if isinstance(finding.row, InvolvedVessel) else super().field_of(finding)

    def _report(self, written_at: datetime.datetime) -> Report:
        report, answers = Report(Accident()), self.cleaned_data
        for name in ASKED:
            questions.store(report.accident, name, answers[name])
        if answers["vessel"]:
            report.parts.append(InvolvedVessel(name=answers["vessel"]))
        if any(answers[name] is not None for name in TOLLS):
            local = timezone.localtime(written_at).replace(second=0, microsecond=0)
            entry = TollEntry(
                given_on=local.date(),
                given_at=local.time(),
                informant=_("First notice"),
                standing=Standing.OFFICIAL,
            )
            for name in TOLLS:
                questions.store(entry, name, answers[name])
            report.parts.append(entry)
        return report

    def _ask_if_another(self, filed: Accident) -> NoReturn:
        self.data = {**dict(self.data.items()), "key": new_key(), "is_another": "True"}
        message = _(
            "You have already filed report %(number)s. If this is the same accident, open that "
            "report. If it is another accident, save again."
        )
        link = reverse("filing:tasks", args=[filed.pk])
        text = message % {"number": filed.number}
        raise ValidationError(format_html('<a href="{}" data-discard>{}</a>', link, text))


def _answers(report: Report) -> dict[str, Typed]:
    vessel = report.vessels[0].name if report.vessels else ""
    return {name: questions.typed(report.accident, name) for name in ASKED} | {"vessel": vessel}


def _twin(notice: Accident, by: User) -> Accident | None:
    """The user's latest draft that tells the very same story, whatever its tolls."""
    names = ("year", "month", "day", "place", "type", "narrative")
    drafts = Accident.objects.filter(created_by=by, status=Status.DRAFT)
    return drafts.filter(**{name: getattr(notice, name) for name in names}).order_by("pk").last()
