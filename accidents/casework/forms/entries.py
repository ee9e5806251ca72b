"""The forms of those entries that need more than their fields."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import escape
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import access, attachments
from accidents.casework import services
from accidents.casework.choices import Purpose, Standing
from accidents.casework.forms.base import CaseForm, EntryForm
from accidents.casework.models import Authority, Compensation, Inquiry, TollEntry
from accidents.choices import AttachmentKind, Outcome
from accidents.filing import questions
from accidents.models import Attachment, Part
from accidents.report import Report
from noupath.accounts.models import User

Groups = Iterator[tuple[StrOrPromise, list[forms.BoundField]]]


class TollForm(EntryForm):
    row: TollEntry
    unasked = ("standing",)

    def adapt(self) -> None:
        super().adapt()
        if access.can_edit(self.user, self.accident) and self.row.standing != Standing.OFFICIAL:
            self.fields["adopt"] = forms.BooleanField(
                label=_("Take these figures as official"),
                help_text=_("They become the report's totals."),
                required=False,
            )

    def groups(self) -> Groups:
        yield from super().groups()
        if "adopt" in self.fields:
            yield "", [self["adopt"]]

    def clean(self) -> None:
        super().clean()
        answers = self.cleaned_data
        if not (self.errors or answers["authority"] or answers["informant"]):
            self.add_error("authority", _("Say who gave these figures."))

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        if not self.cleaned_data.get("adopt"):
            return super().update(save, delete)
        self.row.accident = self.accident
        services.adopt_toll(self.row, by=self.user, version=self.accident.version)
        return True


class InquiryForm(EntryForm):
    row: Inquiry
    bodies = "appoints_inquiries"
    unasked = ("document",)

    def adapt(self) -> None:
        super().adapt()
        self.fields["days_allowed"].help_text = _(
            "They are counted from the day after the appointment. If you leave it empty, the "
            "body's usual time is taken, where it has one."
        )
        hint = _("A PDF or a Word document of at most %(limit)d MB.")
        hint %= {"limit": attachments.MAX_MEGABYTES}
        if self.row.document:
            hint += " " + _("It replaces %(file)s.") % {"file": self.row.document.filename}
        attributes = {
            "accept": ".pdf,.docx,.doc",
            "data-max-bytes": attachments.MAX_BYTES,
            "data-too-large": attachments.too_large_message(),
        }
        self.fields["file"] = forms.FileField(
            label=_("Its report"),
            help_text=escape(hint),
            widget=forms.FileInput(attributes),
            required=False,
        )

    def groups(self) -> Groups:
        yield from super().groups()
        yield "", [self["file"]]

    def clean_file(self) -> Attachment | None:
        if not (upload := self.cleaned_data["file"]):
            return None
        wrong = ValidationError(_("The file is not a PDF or a Word document."))
        try:
            file = attachments.build_attachment(
                upload, kind=AttachmentKind.DOCUMENT, allows_word=True
            )
        except ValidationError as error:
            raise (wrong if error.code == "wrong_type" else error) from None
        if file.content_type.startswith("image/"):
            raise wrong
        return file

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.files and "file" not in self.errors:
            self.add_error("file", _("Choose the file again: a browser does not keep it."))

    def refuse(self, error: Any) -> None:
        super().refuse(error)
        if self.files:
            self.add_error("file", _("Choose the file again: a browser does not keep it."))

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        row, old = self.row, self.row.document
        if not row.pk and not row.days_allowed and row.authority.inquiry_days:
            row.days_allowed = row.authority.inquiry_days
            row.day_kind = row.day_kind or row.authority.inquiry_day_kind
        if not (file := self.cleaned_data["file"]) or (old and old.sha256 == file.sha256):
            return super().update(save, delete)
        row.document = file
        return super().update([file, *save], [old] if old else [])


class ProceedingForm(EntryForm):
    bodies = "decides_cases"


class CompensationForm(EntryForm):
    row: Compensation
    bodies = "pays_compensation"

    def adapt(self) -> None:
        super().adapt()
        self.fields["due_tk"].help_text = _(
            "If you leave it empty, the body's usual amount is taken, where it has one."
        )

    def update(self, save: Iterable[Part] = (), delete: Iterable[Part] = ()) -> bool:
        if not self.row.pk and self.row.due_tk is None:
            self.row.due_tk = self.row.authority.usual_amount(self.row.purpose)
        return super().update(save, delete)


class AwardForm(CaseForm):
    """The same amount for each of the dead, or of the injured, who has none from that body yet."""

    is_new = True

    def __init__(self, report: Report, user: User, **options: Any) -> None:
        super().__init__(report, user, **options)
        for name in ("authority", "purpose", "due_tk", "due_on"):
            self.fields[name] = questions.question(Compensation, name)
        fields: Any = self.fields
        fields["authority"].queryset = Authority.objects.filter(pays_compensation=True)
        fields["authority"].empty_label = "—"
        fields["purpose"].choices = [c for c in Purpose.choices if c[0] != Purpose.OTHER]
        fields["due_tk"].help_text = _(
            "If you leave it empty, the body's usual amount is taken, where it has one."
        )
        self.start()

    def save(self) -> bool:
        terms = {name: self.cleaned_data[name] for name in ("authority", "purpose", "due_on")}
        body, purpose, amount = terms["authority"], terms["purpose"], self.cleaned_data["due_tk"]
        if amount is None and (amount := body.usual_amount(purpose)) is None:
            raise ValidationError({"due_tk": _("This body has no usual amount. Type one.")})
        awarded = {
            entry.person_id
            for entry in self.report.of(Compensation)
            if (entry.authority_id, entry.purpose) == (body.pk, purpose)
        }
        outcome = Outcome.INJURED if purpose == Purpose.INJURY else Outcome.DEAD
        victims = [p for p in self.report.people if p.outcome == outcome and p.pk not in awarded]
        if not victims:
            raise ValidationError(_("Nobody on the list of people still lacks this entry."))
        return self.update([Compensation(person=p, due_tk=amount, **terms) for p in victims])
