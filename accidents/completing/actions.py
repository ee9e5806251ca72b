"""The admin's action for changing many accidents."""

from typing import Any, cast

from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from accidents.completing import services
from accidents.completing.announcing import announce
from accidents.completing.forms import BulkChangeForm
from accidents.models import Accident
from noupath.http import UserRequest


@admin.action(description=_("Change the place, route, type or causes"), permissions=["change"])
def change_many(
    model_admin: admin.ModelAdmin[Any], request: HttpRequest, accidents: QuerySet[Accident]
) -> HttpResponse | None:
    signed_in = cast(UserRequest, request)
    form = BulkChangeForm(request.POST if "reason" in request.POST else None)
    keys = list(accidents.values_list("pk", flat=True))
    if form.is_valid():
        options = {name: form.cleaned_data[name] for name in ("reason", "overwrite")}
        try:
            announce(signed_in, services.confirm(keys, form.answer, by=signed_in.user, **options))
        except ValidationError as error:
            form.add_error(None, error)
        else:
            return None  # the admin goes back to its list
    selection = [
        (name, value)
        for name in ("action", "select_across", ACTION_CHECKBOX_NAME)
        for value in request.POST.getlist(name)
    ]
    context = {"form": form, "count": len(keys), "selection": selection}
    return render(request, "completing/change_many.html", context)
