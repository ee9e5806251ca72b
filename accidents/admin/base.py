"""Admin pages that write through the services, like every other door."""

from copy import copy
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accidents import access
from accidents.models import Accident, Part, Versioned
from accidents.services import StaleVersionError
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.saving.pages import form_page, page_of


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
    #: Its answers were held from earlier, and are only shown.
    is_held = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["read_version"] = accident_of(self.instance).version

    def clean(self) -> None:
        super().clean()
        if self.refusal:
            raise ValidationError(self.refusal.messages)

    def is_valid(self) -> bool:
        return super().is_valid() and not self.is_held


def _refusal(request: HttpRequest, error: ValidationError | StaleVersionError) -> ValidationError:
    if isinstance(error, ValidationError):
        return error
    later = error.current.revisions.filter(version__gt=int(request.POST["read_version"]))
    is_own = set(later.values_list("by", flat=True)) == {request.user.pk}
    why = gettext("You have changed this report since this page was opened.") if is_own else error
    advice = gettext("Open it in another tab to compare, and make your changes there.")
    return ValidationError(f"{why} {advice}")


class ServiceAdmin(admin.ModelAdmin[Any]):
    """Subclasses call a service in `store`, when the row and its inlines are all known."""

    form = RevisionForm
    change_form_template = "admin/accidents/saving_form.html"
    show_full_result_count = False

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        view = form_page(self._show_or_save, adds=object_id is None)
        return view(request, object_id, *args, **kwargs)

    def _show_or_save(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        page = page_of(request)
        if page.answers and not page.is_sent:
            request = copy(request)  # the admin fills its forms only from a POST
            request.method = "POST"
            vars(request).update(_post=page.answers, _files=MultiValueDict())
        # The admin has no hook between validating and saving. A refusal rolls its transaction
        # back, and the same data is then shown again with the refusal as the form's error.
        try:
            response = super().changeform_view(request, *args, **kwargs)
        except (ValidationError, StaleVersionError) as error:
            vars(request)["refusal"] = _refusal(request, error)
            response = super().changeform_view(request, *args, **kwargs)
        return response.render() if isinstance(response, TemplateResponse) else response

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        page = page_of(request)
        with page.once() as receipt:
            if page.earlier and not change:
                message = gettext(
                    "This page has already added %(record)s. Open that record to correct it. "
                    "For another one, start again from the list."
                )
                added = self.model.objects.get(pk=page.earlier["pk"])
                raise ValidationError(message % {"record": added})
            self.store(request, form, formsets, change)
            receipt.result = {"pk": form.instance.pk}
            name = f"admin:{self.opts.app_label}_{self.opts.model_name}_change"
            receipt.then = reverse(name, args=[form.instance.pk])

    def store(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        raise NotImplementedError

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        form.refusal = getattr(request, "refusal", None)  # a class made for this request alone
        form.is_held = not page_of(request).is_sent
        return form

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """A record that can only be read asks for no reason."""
        (title, first), *others = super().get_fieldsets(request, obj)
        if obj and not self.has_change_permission(request, obj):
            fields = [name for name in first["fields"] if name not in RevisionForm.declared_fields]
            first = first | {"fields": fields}
        return [(title, first), *others]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """Left to `store`."""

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
