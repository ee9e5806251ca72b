from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents import display, search, sections, services
from accidents.admin import inlines
from accidents.admin.base import RevisionForm, ServiceAdmin
from accidents.choices import AccidentType, Action, Severity
from accidents.completing.actions import change_many
from accidents.models import Accident, Part
from accidents.report import Report
from accidents.services.workflow import take_step
from noupath.accounts.models import User

#: A page with more people than this would be too heavy; they are edited from their own list.
MAX_INLINE_PEOPLE = 20


class TypesField(forms.Field):
    """What followed, typed in order: "capsize, sinking"."""

    NOTHING = "nothing"

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) or self.NOTHING if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str] | None:
        words = (value or "").lower().replace(",", " ").split()
        return [] if words == [self.NOTHING] else words or None


class AccidentForm(RevisionForm):
    followed_by = TypesField(
        label=_("What followed"),
        required=False,
        help_text=format_lazy(
            _("In order, with commas, or “nothing”: {types}."), types=", ".join(AccidentType.values)
        ),
    )

    def clean(self) -> None:
        # The services do this too, but the admin checks the model before it calls them.
        is_rerouted = "route" in self.changed_data and self.cleaned_data.get("route")
        if is_rerouted and "route_class" not in self.changed_data:
            self.cleaned_data["route_class"] = ""
        super().clean()


def _fieldset(section: sections.Section) -> Any:
    fields: list[Any] = []
    for name in section.fields:
        if name == "date":
            fields.append(("day", "month", "year"))
        else:
            fields.append((name, *sections.QUALIFIERS[name]) if name in sections.COUNTS else name)
    if section is sections.PLACE:
        fields += [*sections.FROM_GAZETTEER, "derived_labels"]
    is_core = section in (sections.EVENT, sections.PLACE, sections.TOLL)
    return section.title, {"fields": fields, "classes": [] if is_core else ["collapse"]}


@admin.register(Accident)
class AccidentAdmin(ServiceAdmin):
    form = AccidentForm
    formfield_overrides = inlines.SHORT_TEXT
    list_display = ["__str__", "when", "type", "place", "district", "deaths", "source", "status"]
    list_filter = ["status", "source", "type", "district__division", "route_class", "office"]
    list_select_related = ["source", "district"]
    search_fields = ["search_text"]
    search_help_text = _("A vessel, place, river or report number, in Bangla or English.")
    actions = ["submit", "accept", change_many]
    autocomplete_fields = ["district", *sections.FROM_GAZETTEER]
    readonly_fields = ["status", "severity_label", "merged_into", "people_link"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "source",
                    "source_ref",
                    "office",
                    *readonly_fields,
                    "reason",
                    "read_version",
                ]
            },
        ),
        *(_fieldset(section) for section in sections.SECTIONS if not section.is_list),
        (_("As recorded"), {"fields": sections.AS_RECORDED[Accident], "classes": ["collapse"]}),
    ]
    inlines = [
        inlines.VesselInline,
        inlines.CauseInline,
        inlines.PersonInline,
        inlines.StatementInline,
        inlines.AttachmentInline,
        inlines.RecommendationInline,
    ]

    @admin.display(description=_("date"), ordering="date_key")
    def when(self, accident: Accident) -> str:
        return str(accident.date)

    @admin.display(description=_("severity"))
    def severity_label(self, accident: Accident) -> str:
        known = accident.pk and accident.severity
        return str(Severity(accident.severity).label) if known else gettext("Not recorded")

    @admin.display(description=_("derived values"))
    def derived_labels(self, accident: Accident) -> str:
        return display.answer(accident, "derived") or "-"

    @admin.display(description=_("people"))
    def people_link(self, accident: Accident) -> str:
        if not accident.pk:
            return "0"
        address = reverse("admin:accidents_person_changelist", query={"accident": accident.pk})
        return format_html('<a href="{}">{}</a>', address, accident.people.count())

    def get_readonly_fields(self, request: HttpRequest, obj: Accident | None = None) -> Any:
        return [*super().get_readonly_fields(request, obj), "derived_labels"]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        return queryset.filter(search.matching(search_term)), False

    def get_inlines(self, request: HttpRequest, obj: Accident | None) -> Any:
        if obj and obj.pk and obj.people.count() > MAX_INLINE_PEOPLE:
            return [inline for inline in self.inlines if inline is not inlines.PersonInline]
        return self.inlines

    def store(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        save: list[Part] = [part for formset in formsets for part in formset.save(commit=False)]
        by = cast(User, request.user)
        if not change:
            services.create_report(Report(form.instance, save), by=by)
            return
        services.update_report(
            form.instance,
            by=by,
            version=form.cleaned_data["read_version"],
            reason=form.cleaned_data["reason"],
            save=save,
            delete=[part for formset in formsets for part in formset.deleted_objects],
        )

    @admin.action(description=_("Submit the selected reports"), permissions=["change"])
    def submit(self, request: HttpRequest, accidents: QuerySet[Accident]) -> None:
        self._take_step(request, accidents, Action.SUBMITTED)

    @admin.action(description=_("Accept the selected reports"), permissions=["change"])
    def accept(self, request: HttpRequest, accidents: QuerySet[Accident]) -> None:
        self._take_step(request, accidents, Action.ACCEPTED)

    def _take_step(self, request: HttpRequest, accidents: QuerySet[Accident], step: Action) -> None:
        for accident in accidents:
            try:
                take_step(accident, step, by=cast(User, request.user), version=accident.version)
            except (ValidationError, PermissionDenied, services.StaleVersionError) as error:
                why = " ".join(getattr(error, "messages", [str(error)]))
                self.message_user(request, f"{accident}: {why}", messages.ERROR)
            else:
                self.message_user(request, f"{accident}: {step.label}", messages.SUCCESS)
