from typing import Any

from django import forms
from django.contrib import admin

from accidents.importing.models import SavedMapping


class SavedMappingForm(forms.ModelForm[SavedMapping]):
    def clean_definition(self) -> Any:
        from accidents.importing.mapping import Mapping  # or every command would load pydantic

        return Mapping.read(self.cleaned_data["definition"]).definition


@admin.register(SavedMapping)
class SavedMappingAdmin(admin.ModelAdmin[SavedMapping]):
    form = SavedMappingForm
    list_display = ["name", "saved_by"]
    list_select_related = ["saved_by"]
    search_fields = ["name"]
