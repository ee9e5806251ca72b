from django import forms
from django.contrib import admin
from django.db import models

from reports.office.models import OtherCount


@admin.register(OtherCount)
class OtherCountAdmin(admin.ModelAdmin[OtherCount]):
    list_display = ["counted_by", "first_year", "last_year", "accidents", "deaths", "is_verified"]
    list_filter = ["is_official", "is_verified", "counted_by"]
    formfield_overrides = {
        models.URLField: {"form_class": forms.URLField, "assume_scheme": "https"}
    }
