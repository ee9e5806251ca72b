"""Admin pages that write through the services, like every other door."""

from typing import Any, cast

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents import access
from accidents.models import Accident, Part, Versioned
from accidents.services import StaleVersionError
from noupath.accounts import roles
from noupath.accounts.models import User


def accident_of(row: Versioned) -> Accident:
    return row.accident if isinstance(row, Part) else cast(Accident, row)


class RevisionForm(forms.ModelForm[Any]):
    read_version = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Reason for the change"),
        help_text=_("Needed once the report is accepted."),
        widget=forms.TextInput(attrs={"size": 60}),
        required=False,
    )
    refusal: ValidationError | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["read_version"] = accident_of(self.instance).version

    def clean(self) -> None:
        super().clean()
        if self.refusal:
            raise ValidationError(self.refusal.messages)


class ServiceAdmin(admin.ModelAdmin[Any]):
    """Subclasses call a service in `save_related`, when the row and its inlines are all known."""

    form = RevisionForm
    show_full_result_count = False

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # The admin has no hook between validating and saving. A refusal rolls its transaction
        # back, and the same data is then shown again with the refusal as the form's error.
        try:
            return super().changeform_view(request, *args, **kwargs)
        except ValidationError as error:
            refusal = error
        except StaleVersionError as error:
            advice = gettext("Open it in another tab to compare, and make your changes there.")
            refusal = ValidationError(f"{error} {advice}")
        vars(request)["refusal"] = refusal
        return super().changeform_view(request, *args, **kwargs)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        form.refusal = getattr(request, "refusal", None)  # a class made for this request alone
        return form

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """A record that can only be read asks for no reason."""
        (title, first), *others = super().get_fieldsets(request, obj)
        if obj and not self.has_change_permission(request, obj):
            fields = [name for name in first["fields"] if name not in RevisionForm.declared_fields]
            first = first | {"fields": fields}
        return [(title, first), *others]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """Left to `save_related`."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        sees_all = request.user.has_perms([roles.REVIEW_REPORTS, roles.VIEW_PERSONAL_DETAILS])
        return sees_all and super().has_view_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return (
            self.has_view_permission(request, obj)
            and super().has_change_permission(request, obj)
            and (obj is None or access.can_edit(cast(User, request.user), accident_of(obj)))
        )

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        row = get_object_or_404(self.model, pk=object_id if object_id.isdecimal() else None)
        return redirect(f"{accident_of(row).get_absolute_url()}history/")

    # The revision is the record. The admin's own log would be one more copy of people's names.
    def log_addition(self, *args: Any, **kwargs: Any) -> Any:
        return None

    def log_change(self, *args: Any, **kwargs: Any) -> Any:
        return None
