"""The optional second step of signing in: a code from an authenticator app (TOTP)."""

from django.contrib import auth
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from django_otp import DEVICE_ID_SESSION_KEY
from django_otp.plugins.otp_totp.models import TOTPDevice

from noupath.accounts.models import User
from noupath.http import Handler


def devices_of(user: User | str) -> QuerySet[TOTPDevice]:
    devices: QuerySet[TOTPDevice] = TOTPDevice.objects.filter(user=user, confirmed=True)
    return devices


def check_code(device: TOTPDevice, code: str) -> None:
    """Raise unless the code is right and unused. Each wrong one doubles the wait for the next."""
    with transaction.atomic():  # locked, or guesses sent together would count as one
        device = TOTPDevice.objects.select_for_update().get(pk=device.pk)
        is_allowed, _why = device.verify_is_allowed()
        is_right = is_allowed and device.verify_token(code)
    if not is_allowed:
        raise ValidationError(_("Too many wrong codes. Wait a little, then try again."))
    if not is_right:
        raise ValidationError(_("This code is wrong or has been used. Type the app's next one."))


def mark_passed(request: HttpRequest, device: TOTPDevice) -> None:
    request.session[DEVICE_ID_SESSION_KEY] = device.persistent_id


def turn_off(user: User) -> None:
    TOTPDevice.objects.filter(user=user).delete()


def require_second_step(get_response: Handler) -> Handler:
    """End a session of an enrolled user that has not shown a code, however it was opened."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        user_id = request.session.get(auth.SESSION_KEY)
        device = devices_of(user_id).first() if user_id else None
        if device and request.session.get(DEVICE_ID_SESSION_KEY) != device.persistent_id:
            auth.logout(request)
        return get_response(request)

    return middleware
