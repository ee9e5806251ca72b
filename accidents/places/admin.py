from typing import Any

from django.contrib import admin

from accidents.admin.reference import ListAdmin, PermanentListAdmin
from accidents.models import River, ServiceRoute, Upazila
from accidents.places.models import LocalName, Stretch


@admin.register(Upazila)
class UpazilaAdmin(PermanentListAdmin):
    fixed_fields = ["slug", "district"]
    list_display = ["name", "name_bn", "district", "slug", "other_names"]
    list_filter = ["district"]
    list_select_related = ["district"]


@admin.register(River)
class RiverAdmin(PermanentListAdmin):
    list_display = ["name", "name_bn", "other_names"]


@admin.register(ServiceRoute)
class ServiceRouteAdmin(ListAdmin):
    list_display = ["name", "name_bn", "other_names"]


class InUpazilaAdmin(admin.ModelAdmin[Any]):
    def formfield_for_foreignkey(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if db_field.name == "upazila":
            field.queryset = field.queryset.select_related("district")
            field.label_from_instance = lambda upazila: upazila.full_name
        return field


@admin.register(LocalName)
class LocalNameAdmin(InUpazilaAdmin):
    list_display = ["name", "name_bn", "upazila", "other_names"]
    search_fields = ["name", "name_bn", "other_names"]


@admin.register(Stretch)
class StretchAdmin(InUpazilaAdmin):
    list_display = ["river", "upazila", "route_class", "route", "is_model_made"]
    list_filter = ["route_class", "is_model_made", "river"]
    list_select_related = ["river", "upazila", "route"]
    search_fields = ["river__name", "river__name_bn", "upazila__name", "upazila__name_bn"]
