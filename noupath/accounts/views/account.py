import base64
import textwrap

import segno
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from noupath.accounts import two_step
from noupath.accounts.forms import ConfirmationForm, EnrolmentForm, PasswordForm, TokenForm
from noupath.accounts.tokens import create_token
from noupath.http import UserRequest

_OFFER = "offered_device"
form_page = require_http_methods(["GET", "HEAD", "POST"])


@form_page
@never_cache
def account_page(request: UserRequest) -> HttpResponse:
    user, secret = request.user, ""
    form = TokenForm(request.POST or None)
    if form.is_valid():
        # Shown by this very response: a redirect would have to keep it somewhere meanwhile.
        secret, form = create_token(user, form.cleaned_data["name"]), TokenForm()
    context = {
        "is_enrolled": two_step.devices_of(user).exists(),
        "tokens": user.api_tokens.all(),
        "form": form,
        "secret": secret,
    }
    return render(request, "accounts/account.html", context)


@require_POST
def revoke_token(request: UserRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.api_tokens, pk=pk)
    token.delete()
    messages.success(request, _("The token “%(name)s” no longer works.") % {"name": token.name})
    return redirect("accounts:account")


@form_page
@sensitive_post_parameters()
def change_password(request: UserRequest) -> HttpResponse:
    form = PasswordForm(request.user, request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form})
    update_session_auth_hash(request, form.save())
    messages.success(request, _("Your password is changed, and other browsers are signed out."))
    return redirect("accounts:account")


@form_page
@never_cache
@sensitive_post_parameters()
def two_step_page(request: UserRequest) -> HttpResponse:
    return _turn_off(request) if two_step.devices_of(request.user).exists() else _enrol(request)


def _enrol(request: UserRequest) -> HttpResponse:
    # The key outlasts a reload, but one that another browser has seen is no secret.
    offers = TOTPDevice.objects.filter(user=request.user, confirmed=False)
    if not (device := offers.filter(pk=request.session.get(_OFFER)).first()):
        offers.delete()
        device = TOTPDevice.objects.create(user=request.user, confirmed=False)
        request.session[_OFFER] = device.pk
    form = EnrolmentForm(device, request.POST or None, request=request)
    if form.is_valid():
        TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
        two_step.mark_passed(request, device)
        messages.success(request, _("Two-step sign-in is on, and other browsers are signed out."))
        return redirect("accounts:account")
    context = {
        "form": form,
        "qr_code": segno.make(device.config_url).svg_data_uri(scale=5, light="#fff"),
        "key": " ".join(textwrap.wrap(base64.b32encode(device.bin_key).decode(), 4)),
    }
    return render(request, "accounts/two_step_on.html", context)


def _turn_off(request: UserRequest) -> HttpResponse:
    # An enrolment sent twice has the password too, and must not undo itself.
    form = ConfirmationForm(request.POST if "off" in request.POST else None, request=request)
    if not form.is_valid():
        return render(request, "accounts/two_step_off.html", {"form": form})
    two_step.turn_off(request.user)
    messages.success(request, _("Two-step sign-in is off."))
    return redirect("accounts:account")
