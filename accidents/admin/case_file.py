"""The case file's entries, each kind in a list of its own: a disaster has thousands of them."""

from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest

from accidents.admin.base import RevisionForm, ServiceAdmin
from accidents.admin.inlines import SHORT_TEXT
from accidents.casework import sections
from accidents.casework.access import obstacle
from accidents.casework.services import update_case
from accidents.models import Part
from accidents.parts import links_of
from accidents.sections import QUALIFIERS, Section
from noupath.accounts.models import User


class CaseForm(RevisionForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"].help_text = ""
        entry: Part = self.instance
        for name in links_of(type(entry)).keys() & self.fields.keys():
            link: Any = self.fields[name]
            link.queryset = link.queryset.filter(accident=self.instance.accident_id)


class CaseAdmin(ServiceAdmin):
    """For finding and correcting entries. They are added and removed in the case file."""

    form = CaseForm
    formfield_overrides = SHORT_TEXT
    list_display = ["__str__", "accident"]
    readonly_fields = ["accident"]
    search_fields = ["accident__number"]
    ordering = ["-pk"]
    is_fixed = False

    def get_queryset(self, request: HttpRequest) -> Any:
        links = [field.name for field in self.model._meta.fields if field.is_relation]
        return super().get_queryset(request).select_related("accident__source", *links)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_closed = self.is_fixed or (obj and obstacle(cast(User, request.user), obj.accident))
        return not is_closed and super().has_change_permission(request, obj)

    def store(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        update_case(
            form.instance.accident,
            by=cast(User, request.user),
            version=form.cleaned_data["read_version"],
            reason=form.cleaned_data["reason"],
            save=[form.instance],
        )


def _register(section: Section) -> None:
    fields = [(name, *QUALIFIERS.get(name, ())) for name in section.fields]
    admin.site.register(
        section.model,
        CaseAdmin,
        fields=["accident", *fields, "reason", "read_version"],
        is_fixed=section in (sections.SITUATION_REPORTS, sections.CLOSURES),
    )


for _section in sections.CASE_SECTIONS:
    _register(_section)
