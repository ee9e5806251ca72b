from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accidents.choices import AccidentType
from accidents.models import Cause, District, Division, Route, Source, Term, Vessel, VesselType


class ListAdmin(admin.ModelAdmin[Any]):
    #: What scripts, saved mappings, trees and stored reports rely on: set once, then read-only.
    fixed_fields: Sequence[str] = ["slug"]
    search_fields: ClassVar[Any] = ["name", "name_bn", "other_names"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return list(self.fixed_fields) if obj else []


class PermanentListAdmin(ListAdmin):
    """For entries that the bundled figures, maps and trees name by key."""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Source)
class SourceAdmin(PermanentListAdmin):
    fixed_fields = ["slug", "is_synthetic"]
    list_display = ["name", "slug", "first_year", "last_year", "is_verified", "counted_by_default"]
    list_filter = ["counted_by_default", "is_verified", "is_synthetic"]
    search_fields = ["name", "name_bn", "slug"]


@admin.register(Division)
class DivisionAdmin(PermanentListAdmin):
    list_display = ["name", "name_bn", "other_names"]


@admin.register(District)
class DistrictAdmin(PermanentListAdmin):
    fixed_fields = ["slug", "pcode"]
    list_display = ["name", "name_bn", "division", "other_names"]
    list_filter = ["division"]


@admin.register(Route)
class RouteAdmin(ListAdmin):
    fixed_fields = ["slug", "route_class"]
    list_display = ["name", "name_bn", "route_class"]
    list_filter = ["route_class"]


@admin.register(VesselType)
class VesselTypeAdmin(ListAdmin):
    list_display = ["name", "name_bn", "group", "other_names"]
    list_filter = ["group"]


@admin.register(Term)
class TermAdmin(ListAdmin):
    fixed_fields = ["slug", "kind"]
    list_display = ["name", "name_bn", "kind"]
    list_filter = ["kind"]
    search_fields = ["name", "name_bn"]


class CauseForm(forms.ModelForm[Cause]):
    usual_for = forms.MultipleChoiceField(
        label=_("Usual for"),
        help_text=_("The report form offers the cause first for these types of accident."),
        choices=AccidentType.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


@admin.register(Cause)
class CauseAdmin(PermanentListAdmin):
    form = CauseForm
    fixed_fields = ["code"]
    list_display = ["code", "name", "name_bn", "group"]
    list_filter = ["group"]
    search_fields = ["code", "other_codes", "name", "name_bn"]


@admin.register(Vessel)
class VesselAdmin(admin.ModelAdmin[Vessel]):
    """A known vessel follows from its reports, so it is corrected there."""

    list_display = ["__str__", "registration_number"]
    search_fields = ["name", "registration_number"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Vessel | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Vessel | None = None) -> bool:
        return False
