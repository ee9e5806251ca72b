from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents import access
from accidents.filing import progress
from accidents.filing.forms.notice import NoticeForm
from accidents.filing.views.common import form_methods, show
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.pages import adding_page, page_of

MOST_UNFINISHED = 8


@adding_page
@form_methods
@permission_required(roles.FILE_REPORTS, raise_exception=True)
def first_notice(request: UserRequest) -> HttpResponseBase:
    page = page_of(request)
    pk = page.earlier.get("accident")
    filed = access.visible_to(request.user).filter(pk=pk).first() if pk else None
    form = NoticeForm(page.ticket.key, filed, data=page.answers if page.is_sent else None)
    if page.answers and not page.is_sent:
        form.refill(page.answers)
    if form.is_valid():
        try:
            with page.once() as receipt:
                accident = form.save(request.user)
                receipt.result = {"accident": accident.pk}
                receipt.then = reverse("filing:tasks", args=[accident.pk])
        except ValidationError as error:
            form.refuse(error)
        else:
            message = _("The notice is saved as report %(number)s. Add the rest now or later.")
            messages.success(request, message % {"number": accident.number})
            return redirect(receipt.then)
    unfinished = list(progress.unfinished_reports(request.user)[:MOST_UNFINISHED])
    return show(request, "notice", form, filed=filed, unfinished=unfinished)
