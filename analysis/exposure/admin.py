from django.contrib import admin

from analysis.exposure.models import Criterion, Exposure


@admin.register(Exposure)
class ExposureAdmin(admin.ModelAdmin[Exposure]):
    list_display = ["year", "is_fiscal", "vessels", "passengers", "credit"]
    list_filter = ["is_fiscal"]


@admin.register(Criterion)
class CriterionAdmin(admin.ModelAdmin[Criterion]):
    list_display = ["name", "deaths", "frequency_per_year", "slope"]
