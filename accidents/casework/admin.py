"""The lists that an administrator edits. The case file itself is on the accident's own page."""

from django.contrib import admin

from accidents.casework.models import Authority, DayOff


@admin.register(Authority)
class AuthorityAdmin(admin.ModelAdmin[Authority]):
    list_display = [
        *("name", "name_bn", "appoints_inquiries", "inquiry_days"),
        *("decides_cases", "pays_compensation", "death_tk"),
    ]
    search_fields = ["name", "name_bn"]
    prepopulated_fields = {"slug": ["name"]}


@admin.register(DayOff)
class DayOffAdmin(admin.ModelAdmin[DayOff]):
    list_display = ["name", "name_bn", "weekday", "first_day", "last_day"]
