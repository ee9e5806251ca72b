from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import rules, services
from accidents.choices import Status
from accidents.filing.fields import TextField
from accidents.models import Part
from accidents.report import Report
from noupath.accounts.models import User
from noupath.saving.conflicts import Typed


class FilingForm(forms.Form):
    """A form that can be shown again with what was typed, and can explain a service's refusal."""

    def refill(self, data: QueryDict) -> None:
        """Show typed answers on an unbound form, without judging them yet."""
        self.initial = dict(self.initial) | {
            name: field.widget.value_from_datadict(data, self.files, name)
            for name, field in self.fields.items()
        }

    def refuse(self, error: ValidationError | PermissionDenied) -> None:
        if isinstance(error, PermissionDenied):
            self.add_error(None, str(error))
        elif isinstance(error, rules.InvalidReportError):
            for finding in error.findings:
                name = self.field_of(finding)
                self.add_error(name, finding.message if name else _placed(finding))
        else:
            wants_reason = getattr(error, "code", "") == "reason_required"
            self.add_error("reason" if wants_reason and "reason" in self.fields else None, error)

    def field_of(self, finding: rules.Finding) -> str | None:
        """The field of this form beside which a finding belongs."""
        name = field_name(finding)
        return name if name in self.fields else None


class ReportForm(FilingForm):
    """Changes some answers of a stored report. Subclasses add fields, then call `start`."""

    #: The version that the page was opened at.
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    #: True where the form adds entries, and so can overwrite nothing.
    is_new = False

    def __init__(
        self, report: Report, user: User, *, earlier: dict[str, Any] | None = None, **options: Any
    ) -> None:
        super().__init__(**options)
        #: The `result` of the last save from this opening of the page, before the user went Back.
        self.earlier = earlier or {}
        self.report, self.accident, self.user = report, report.accident, user
        #: The answers as they are stored now, by field.
        self.stored: dict[str, Typed] = {}

    @property
    def sets_totals(self) -> bool:
        """Whether the user states the totals here, so that a change in them is no surprise."""
        return "deaths" in self.fields

    def start(self) -> None:
        self.stored = self.answers_in(self.report)
        self.initial = {**self.stored, "version": self.accident.version}
        if self.accident.status == Status.ACCEPTED:
            self.fields["reason"] = TextField(
                label=_("Why is this accepted report being changed?"),
                help_text=_("The reason is kept in the report's history."),
                widget=forms.Textarea({"rows": 2}),
                required=False,  # the service asks for it, and only if something differs
            )

    def answers_in(self, report: Report) -> dict[str, Typed]:
        """What this page would show of a report, now or at an earlier version."""
        return {}

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        yield "", [field for field in self.visible_fields() if field.name != "reason"]

    def save(self) -> bool:
        """Hand the answers to the service. False if there was nothing new to store."""
        raise NotImplementedError

    def result(self) -> dict[str, Any]:
        """What a later save from the same page needs to know of this one."""
        return {"opened_at": self._sent_version, "version": self.accident.version}

    @property
    def seen_version(self) -> int:
        """The version that the page agrees with. After Back, that is the one that it saved."""
        is_same_page = self.earlier.get("opened_at") == self._sent_version
        return self.earlier["version"] if is_same_page else self._sent_version

    @property
    def _sent_version(self) -> int:
        try:
            return self.fields["version"].clean(self.data.get("version")) or 0
        except ValidationError:
            return 0

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        revision = services.update_report(
            self.accident,
            by=self.user,
            version=self.accident.version,
            reason=self.cleaned_data.get("reason", ""),
            save=save,
            delete=delete,
        )
        return revision is not None


def field_name(finding: rules.Finding) -> str:
    return "date" if finding.field in ("year", "month", "day") else finding.field


def _placed(finding: rules.Finding) -> str:
    """Say whose answer is at fault, since it is not on this page."""
    if isinstance(finding.row, Part) and finding.field != NON_FIELD_ERRORS:
        return f"{finding.row}. {finding}"
    return str(finding)
