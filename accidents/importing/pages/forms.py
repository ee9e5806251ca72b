from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents.importing import files
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import, SavedMapping
from accidents.importing.writing.destinations import LONGEST_KEY, may_import_into
from accidents.models import Source
from noupath.accounts.models import User

OWN_SOURCES = "*"
#: The parts of a mapping that hold for a source's next file, however that file is saved.
REMEMBERED = ("columns", "values", "units")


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
        empty_label=_("None: work it out from the headings"),
        required=False,
    )

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args)
        self.sources = {source.slug: source for source in Source.objects.all()}
        self.fields["source"].choices = [  # type: ignore[attr-defined]
            ("", gettext("A new source")),
            *((slug, str(s)) for slug, s in self.sources.items() if may_import_into(slug, user)),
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
        if saved := self.cleaned_data["mapping"]:
            return Mapping.read(saved.definition)
        # Else a corrected file would blank whatever was matched by hand the first time.
        done = Import.objects.filter(status=Import.Status.DONE).exclude(source_slug="")
        last = done.filter(source_slug=self.source_slug()).values_list("mapping", flat=True).first()
        return Mapping.read({key: last[key] for key in REMEMBERED if last and key in last})


class ConfirmForm(forms.Form):
    skip_rejected = forms.BooleanField(
        label=_("Leave out the rows with errors, and import the rest"), required=False
    )
    overwrite_edits = forms.BooleanField(
        label=_("Replace what people have edited with what the file says"), required=False
    )
    save_as = forms.CharField(
        label=_("Save the mapping as"),
        help_text=_("Give it a name if you will import more files like this one."),
        max_length=100,
        required=False,
    )

    def __init__(self, *args: Any, batch: Import) -> None:
        super().__init__(*args)
        self.has_errors = bool(batch.counts.get("rejected_rows"))
        is_asked = {
            "skip_rejected": self.has_errors,
            "overwrite_edits": batch.counts.get("edits_kept"),
            "save_as": not batch.findings.get("is_export"),
        }
        self.fields = {name: field for name, field in self.fields.items() if is_asked[name]}

    def clean_skip_rejected(self) -> bool:
        if not self.cleaned_data["skip_rejected"]:
            raise ValidationError(gettext("Tick this, or correct the file and upload it again."))
        return True
