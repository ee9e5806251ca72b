"""Lists of the parts across all accidents. A part is added and removed on its accident's page."""

from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest

from accidents import sections, services
from accidents.admin import inlines
from accidents.admin.base import RevisionForm, ServiceAdmin
from accidents.models import InvolvedVessel, Person, Recommendation
from noupath.accounts.models import User

_REVISION: Any = (None, {"fields": ["accident", "reason", "read_version"]})


class PartAdmin(ServiceAdmin):
    readonly_fields = ["accident"]
    list_select_related = ["accident__source"]
    ordering = ["-pk"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def store(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        services.update_report(
            form.instance.accident,
            by=cast(User, request.user),
            version=form.cleaned_data["read_version"],
            reason=form.cleaned_data["reason"],
            save=[form.instance],
        )


@admin.register(InvolvedVessel)
class InvolvedVesselAdmin(PartAdmin):
    list_display = ["__str__", "accident", "registration_number", "vessel_type", "length_m"]
    list_filter = ["vessel_type", "accident__source"]
    list_select_related = ["accident__source", "vessel_type"]
    search_fields = ["name", "registration_number"]
    autocomplete_fields = ["vessel"]
    fieldsets = [_REVISION, *inlines.VesselInline.fieldsets]


class PersonRevisionForm(RevisionForm, inlines.PersonForm):
    pass


@admin.register(Person)
class PersonAdmin(PartAdmin):
    form = PersonRevisionForm
    list_display = ["__str__", "accident", "outcome", "role"]
    list_filter = ["outcome", "role", "gender"]
    search_fields = ["name", "accident__number"]
    fieldsets = [_REVISION, *inlines.PersonInline.fieldsets]


@admin.register(Recommendation)
class RecommendationAdmin(PartAdmin):
    list_display = ["addressee", "accident", "due_on", "status"]
    list_filter = ["status", "due_on"]
    search_fields = ["text", "addressee"]
    fieldsets = [_REVISION, *inlines.fieldsets_of(sections.RECOMMENDATIONS)]
