from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.importing import files, sources
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import, SavedMapping
from accidents.importing.writing.destinations import (
    LONGEST_KEY,
    is_reviewer,
    objection_to_importing,
)
from accidents.importing.writing.matching import EVERY_ROW, NEW, SAME
from accidents.importing.writing.outcome import Summary
from accidents.models import Source
from noupath.accounts.models import User

OWN_SOURCES = "*"
#: With more than these, one answer can be given for them all.
FEW_QUESTIONS = 5


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV, TSV, XLSX, XLS, ODS or an export of Noupath, of up to 100 MB."),
    )
    source = forms.ChoiceField(
        label=_("Source"),
        help_text=_("Whose register is it? To correct an earlier import, choose its source."),
        required=False,
    )
    new_source = forms.CharField(
        label=_("Name of the new source"),
        help_text=_("Only for a new source. For example: Accident register 1981-2018."),
        max_length=200,
        required=False,
    )
    mapping = forms.ModelChoiceField(
        SavedMapping.objects.defer("definition"),
        label=_("Saved mapping"),
        empty_label=_("None: as for the source's last file, or from the headings"),
        required=False,
    )

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args)
        self.sources = {source.slug: source for source in Source.objects.all()}
        self.fields["source"].choices = [  # type: ignore[attr-defined]
            ("", gettext("A new source")),
            *(
                (slug, str(s))
                for slug, s in self.sources.items()
                if not objection_to_importing(s, user)
            ),
            (OWN_SOURCES, gettext("The sources named in the file, which Noupath exported")),
        ]

    def clean_file(self) -> Any:
        files.check_size(self.cleaned_data["file"].size)
        return self.cleaned_data["file"]

    def clean_new_source(self) -> str:
        name: str = self.cleaned_data["new_source"]
        chosen = self.cleaned_data.get("source")
        if chosen == "" and not name:
            raise ValidationError(gettext("Name the new source, or choose one that exists."))
        if chosen and name:
            raise ValidationError(gettext("Leave this blank, or choose “A new source” above."))
        taken = {n.casefold() for s in self.sources.values() for n in (s.name, s.name_bn, s.slug)}
        if name and name.casefold() in taken:
            raise ValidationError(gettext("A source has this name already. Choose it above."))
        return name

    def source_slug(self) -> str:
        if chosen := self.cleaned_data["source"]:
            return "" if chosen == OWN_SOURCES else str(chosen)
        name = self.cleaned_data["new_source"]
        # A name in Bangla leaves nothing for a key, and another upload may be waiting for one.
        stem = slugify(name)[: LONGEST_KEY - 6].strip("-") or "register"
        waiting = Import.objects.exclude(source_name=name).values_list("source_slug", flat=True)
        taken = {*self.sources, *waiting}
        numbered = (f"{stem}-{number}" for number in range(2, len(taken) + 3))
        return next(slug for slug in (stem, *numbered) if slug not in taken)

    def chosen_mapping(self) -> Mapping:
        saved = self.cleaned_data["mapping"]
        return Mapping.read(saved.definition) if saved else Mapping()


class AnswersForm(forms.Form):
    """For each doubtful row: the same accident, or a new one?"""

    def __init__(self, *args: Any, batch: Import) -> None:
        super().__init__(*args)
        self.before: dict[str, str] = batch.answers
        self.questions = {f"row-{q['label']}": q for q in batch.findings.get("questions", [])}
        for number, (name, question) in enumerate(self.questions.items()):
            row = (
                f"{question['row']} ({question['sheet']})" if question["sheet"] else question["row"]
            )
            self.fields[name] = forms.ChoiceField(
                label=gettext("Row %(row)s: %(says)s") % {"row": row, "says": question["says"]},
                choices=[
                    *((str(each["pk"]), _the_same_as(each)) for each in question["candidates"]),
                    (NEW, gettext("A new accident")),
                ],
                initial=question["answer"],
                widget=forms.RadioSelect(attrs={"id": f"question-{number}", "form": "confirm"}),
                required=False,
            )
        if len(self.questions) > FEW_QUESTIONS:
            self.fields[f"row-{EVERY_ROW}"] = forms.ChoiceField(
                label=gettext("Every doubtful row that has no answer of its own"),
                choices=[
                    (SAME, gettext("The same accident as the first one offered")),
                    (NEW, gettext("A new accident")),
                ],
                initial=self.before.get(EVERY_ROW),
                widget=forms.RadioSelect(attrs={"form": "confirm"}),
                required=False,
            )

    def answers(self) -> dict[str, str]:
        given = {name: self.cleaned_data.get(name) for name in self.changed_data}
        return self.before | {name.removeprefix("row-"): a for name, a in given.items() if a}


def _the_same_as(candidate: dict[str, Any]) -> str:
    return gettext("The same accident as %(record)s") % {"record": Summary(**candidate)}


class ConfirmForm(forms.Form):
    #: That of the preview which the person read. Another window may have made a newer one.
    plan = forms.CharField(widget=forms.HiddenInput, required=False)
    skip_doubtful = forms.BooleanField(
        label=_("Leave out the rows whose questions I have not answered"), required=False
    )
    skip_rejected = forms.BooleanField(
        label=_("Leave out the rows with errors, and import the rest"), required=False
    )
    overwrite_edits = forms.BooleanField(
        label=_("Replace the edits listed above with what the file says"), required=False
    )
    save_as = forms.CharField(
        label=_("Save the mapping as"),
        help_text=_("Give it a name if you will import more files like this one."),
        max_length=100,
        required=False,
    )

    def __init__(self, *args: Any, batch: Import) -> None:
        super().__init__(*args)
        self.initial = {"plan": batch.findings.get("plan")}
        is_asked = {
            "plan": True,
            "skip_doubtful": batch.counts.get("doubtful_rows"),
            "skip_rejected": batch.counts.get("rejected_rows"),
            "overwrite_edits": batch.counts.get("edits_kept") and is_reviewer(batch.by),
            "save_as": not batch.findings.get("is_export"),
        }
        self.fields = {name: field for name, field in self.fields.items() if is_asked[name]}

    def clean_skip_doubtful(self) -> bool:
        if not self.cleaned_data["skip_doubtful"]:
            raise ValidationError(gettext("Tick this, or answer the questions above."))
        return True

    def clean_skip_rejected(self) -> bool:
        if not self.cleaned_data["skip_rejected"]:
            raise ValidationError(gettext("Tick this, or correct the file and upload it again."))
        return True


class StandingForm(forms.Form):
    """What the importer cannot know of a source. An answer left as it was shown changes nothing."""

    is_verified = forms.TypedChoiceField(
        label=_("Has somebody checked these records against the original papers?"),
        choices=[("yes", _("Yes: the source is verified")), ("no", _("No, or not yet"))],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
        show_hidden_initial=True,
    )
    covers = forms.CharField(
        label=_("For which years does the source hold every accident?"),
        help_text=_(
            "For example: 1981-2018. Rates and trends need this. Leave it blank if the source "
            "holds only some accidents, or if you do not know."
        ),
        show_hidden_initial=True,
        required=False,
    )

    def __init__(self, *args: Any, source: Source) -> None:
        super().__init__(*args)
        first, last = source.first_year, source.last_year
        covers = f"{first}-{last or ''}" if first and not source.is_selection else ""
        self.initial = {"is_verified": "yes" if source.is_verified else "no", "covers": covers}

    def clean_covers(self) -> sources.Years | None:
        if "covers" not in self.changed_data:
            return None
        text = self.cleaned_data["covers"]
        return sources.read_years(text) if text else sources.NO_YEARS
