from typing import Any

from django import forms
from django.contrib import auth
from django.contrib.auth import forms as auth_forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from noupath.accounts import two_step


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("The username or the password is wrong. Capital letters count."),
    }


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = _(
            "At least 8 characters: not only digits, not a common password and not your name."
        )


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"),
        help_text=_("The six digits that your authenticator app shows now."),
        max_length=12,
        widget=forms.TextInput(
            {"autocomplete": "one-time-code", "inputmode": "numeric", "size": 8}
        ),
    )

    def __init__(self, device: TOTPDevice, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.device = device

    def clean_code(self) -> None:
        two_step.check_code(self.device, self.cleaned_data["code"].replace(" ", ""))


class ConfirmationForm(forms.Form):
    """Asks for the password again, since a desk in a port office is easily left signed in."""

    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request

    def clean_password(self) -> None:
        # Through `authenticate`, so that guesses here are throttled like those at sign-in.
        username, password = self.request.user.get_username(), self.cleaned_data["password"]
        if not auth.authenticate(self.request, username=username, password=password):
            raise forms.ValidationError(_("The password is wrong."))


class EnrolmentForm(CodeForm, ConfirmationForm):
    field_order = ["password", "code"]

    def clean_code(self) -> None:
        if not self.errors:  # a mistyped password must not use the code up
            super().clean_code()


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name of a new token"),
        help_text=_("Say which program will use it."),
        max_length=100,
    )
