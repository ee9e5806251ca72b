from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accidents import sections
from accidents.attachments import build_attachment
from accidents.models import (
    AccidentCause,
    Attachment,
    InvolvedVessel,
    Person,
    Recommendation,
    WitnessStatement,
)

SHORT_TEXT: Any = {models.TextField: {"widget": forms.Textarea(attrs={"rows": 3, "cols": 70})}}


def fieldsets_of(section: sections.Section) -> list[Any]:
    in_case_file = sections.Group(_("Case file"), sections.IN_CASE_FILE.get(section.model, ()))
    return [
        (
            group.title or None,
            {"fields": group.fields, "classes": ["collapse"] if group.title else []},
        )
        for group in (*section.groups, in_case_file)
        if group.fields
    ]


class PartInline(admin.StackedInline[Any, Any]):
    extra = 0
    formfield_overrides = SHORT_TEXT


class VesselInline(PartInline):
    model = InvolvedVessel
    autocomplete_fields = ["vessel"]
    fieldsets = [
        *fieldsets_of(sections.VESSELS),
        (
            _("As recorded"),
            {
                "fields": ["vessel", *sections.AS_RECORDED[InvolvedVessel]],
                "classes": ["collapse"],
            },
        ),
    ]


class PersonForm(forms.ModelForm[Person]):
    def __init__(self, *args: Any, accident_id: int | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        vessels: Any = self.fields.get("aboard")
        if vessels:  # a page that can only be read has no fields
            vessels.queryset = InvolvedVessel.objects.filter(
                accident=accident_id or self.instance.accident_id
            )


class PersonFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    def get_form_kwargs(self, index: int | None) -> dict[str, Any]:
        return {"accident_id": self.instance.pk}


class PersonInline(PartInline):
    model = Person
    form = PersonForm
    formset = PersonFormSet
    fieldsets = fieldsets_of(sections.PEOPLE)


class CauseInline(PartInline):
    model = AccidentCause
    fields = ["cause", "stated_weight"]
    autocomplete_fields = ["cause"]


class StatementInline(PartInline):
    model = WitnessStatement
    fields = tuple(sections.STATEMENTS.fields)


class AttachmentForm(forms.ModelForm[Attachment]):
    upload = forms.FileField(label=_("File"), required=False)

    def clean_upload(self) -> None:
        upload = self.cleaned_data["upload"]
        if not upload and not self.instance.pk:
            raise forms.ValidationError(_("Choose a file."))
        if upload:
            checked = build_attachment(upload)
            for name in ("file", "filename", "content_type", "size_bytes", "sha256"):
                setattr(self.instance, name, getattr(checked, name))


class AttachmentInline(PartInline):
    model = Attachment
    form = AttachmentForm
    fields = ["download", "upload", "kind", "caption"]
    readonly_fields = ["download"]

    @admin.display(description=_("stored file"))
    def download(self, attachment: Attachment) -> str:
        if not attachment.pk:
            return ""
        address = reverse("filing:attachment", args=[attachment.accident_id, attachment.pk])
        return format_html('<a href="{}">{}</a>', address, attachment.filename)


class RecommendationInline(PartInline):
    model = Recommendation
    fields = tuple(sections.RECOMMENDATIONS.fields)
