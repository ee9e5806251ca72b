"""One section of the accident, or one entry of a section that is a list."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents import attachments, display, rules, sections
from accidents.filing import questions
from accidents.filing.forms.base import ReportForm
from accidents.models import Attachment, Part, Versioned
from accidents.report import Report
from accidents.sections import Section
from noupath.accounts.models import User
from noupath.saving.conflicts import Typed

CORRECT, ANOTHER = "correct", "another"


class SectionForm(ReportForm):
    def __init__(
        self, report: Report, user: User, *, section: Section, row: Versioned, **options: Any
    ) -> None:
        super().__init__(report, user, **options)
        self.section, self.row, self.adds = section, row, row.pk is None
        #: The entries that this page has already added. The user says whether to correct them.
        keys = set(self.earlier.get("rows", [])) if self.adds else set()
        self.added: list[Any] = [row for row in section.rows(report) if row.pk in keys]
        self.corrects = bool(self.added) and self.data.get("repeat", CORRECT) == CORRECT
        if self.added:
            self.ask_about_added()
        self.is_new = self.row.pk is None
        self.asked = [name for name in section.fields if name != "file"]
        for name in self.asked:
            self.fields[name] = questions.question(section.model, name)
        self.adapt()
        self.start()
        if not self.is_bound:
            self._suggest()
            self._explain_lower_bounds()
            self._show_warnings()

    def adapt(self) -> None:
        """Where a subclass changes the fields."""

    def ask_about_added(self) -> None:
        entry = ", ".join(str(row) for row in self.added[:3]) + (", …" if self.added[3:] else "")
        self.fields["repeat"] = forms.ChoiceField(
            label=_("You have already saved “%(entry)s” from this page. What are these answers?")
            % {"entry": entry},
            choices=[(CORRECT, _("A correction of what I saved")), (ANOTHER, _("A new entry"))],
            widget=forms.RadioSelect,
            error_messages={"required": _("Choose one, and save again.")},
        )
        if self.corrects:
            self.row = self.added[0]

    def answers_in(self, report: Report) -> dict[str, Typed]:
        rows = [self.row] if self.is_new else self.section.rows(report)
        row = next((row for row in rows if row.pk == self.row.pk), None)
        return {name: questions.typed(row, name) for name in self.asked} if row else {}

    def groups(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        for group in self.section.groups:
            yield group.title, [self[name] for name in group.fields if name in self.fields]

    def field_of(self, finding: rules.Finding) -> str | None:
        return super().field_of(finding) if finding.row == self.row else None

    def clean(self) -> None:
        if self.is_new and not self.errors and not self.files and not self.changed_answers():
            raise ValidationError(_("Fill in at least one answer."))

    def save(self) -> bool:
        changed = self.changed_answers()
        for name in changed:
            questions.store(self.row, name, self.cleaned_data[name])
        if not isinstance(self.row, Part):
            return self.update()
        self.added = [self.row]
        return self.update([self.row])

    def result(self) -> dict[str, Any]:
        return super().result() | {"rows": [row.pk for row in self.added]}

    def changed_answers(self) -> list[str]:
        # An untouched answer keeps its stored value, which may be finer than its text.
        return [name for name in self.changed_data if name in self.asked]

    def _suggest(self) -> None:
        is_author = self.accident.created_by_id == self.user.pk and self.accident.number
        if self.section is sections.REPORTER and is_author and not any(self.stored.values()):
            self.initial["reporter_name"] = self.user.get_full_name()
            self.initial["reported_on"] = questions.typed_date(timezone.localdate())

    def _explain_lower_bounds(self) -> None:
        for name in set(self.asked).intersection(sections.COUNTS):
            if getattr(self.row, f"{name}_at_least"):
                hint = _("This is a lower bound: %(count)s. Type a plain number once it is known.")
                self.fields[name].help_text = hint % {"count": display.toll(self.row, name)}

    def _show_warnings(self) -> None:
        for finding in rules.warnings(self.report):
            if name := self.field_of(finding):
                field = self.fields[name]
                warning = _("Check this: %(warning)s") % {"warning": finding.message}
                field.help_text = format_html(
                    '{} <strong class="unlikely">{}</strong>', field.help_text, warning
                )


class AttachmentForm(SectionForm):
    """A file stays as it was sent; afterwards only its kind and caption change."""

    def adapt(self) -> None:
        if not self.adds:
            return
        limit = {"limit": attachments.MAX_MEGABYTES}
        attributes = {
            "accept": ",".join(attachments.ENDINGS),
            "data-max-bytes": attachments.MAX_BYTES,
            "data-too-large": attachments.too_large_message(),
        }
        self.fields["file"] = forms.FileField(
            label=_("File"),
            help_text=_("A picture or a PDF of at most %(limit)d MB.") % limit,
            widget=forms.FileInput(attributes),
            required=self.is_new,
            error_messages={"required": _("Choose a file.")},
        )

    def clean_file(self) -> Attachment | None:
        if not self.cleaned_data["file"]:
            return None
        attachment = attachments.build_attachment(self.cleaned_data["file"])
        if self.is_new:
            return attachment
        if self.cleaned_data.get("repeat") and attachment.sha256 != self.added[0].sha256:
            raise ValidationError(
                _("A saved file cannot be replaced. Add this as a new entry, and remove the other.")
            )
        return None

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.files and "file" not in self.errors:
            self._ask_for_the_file_again()

    def refuse(self, error: Any) -> None:
        super().refuse(error)
        if self.files:
            self._ask_for_the_file_again()

    def save(self) -> bool:
        self.row = self.cleaned_data.get("file") or self.row
        return super().save()

    def _ask_for_the_file_again(self) -> None:
        self.add_error("file", _("Choose the file again: a browser does not keep it."))


class RemovalForm(ReportForm):
    def __init__(self, report: Report, user: User, *, row: Part, **options: Any) -> None:
        super().__init__(report, user, **options)
        self.row = row
        self.start()

    def clean(self) -> None:
        if self.row.version > self.seen_version:
            self.data = {**dict(self.data.items()), "version": self.accident.version}
            raise ValidationError(
                _("This entry was changed after you opened the page. Read it again first.")
            )

    def save(self) -> bool:
        return self.update(delete=[self.row])
