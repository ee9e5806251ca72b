import time
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from noupath.accounts import backends, two_step
from noupath.accounts.forms import CodeForm, SignInForm
from noupath.accounts.models import User

_PENDING = "awaiting_code"
_SECONDS_FOR_CODE = 600


class SignIn(LoginView):
    """The one door. Somebody who has enrolled is not signed in until their code is right."""

    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_success_url(self) -> str:
        """Somebody who only opened the site asked for no page, and gets their first page."""
        address = super().get_success_url()
        return self.get_default_redirect_url() if address == "/" else address

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        user: Any = form.get_user()
        device = two_step.devices_of(user).first()
        if not device:
            return super().form_valid(form)
        self.request.session.cycle_key()
        self.request.session[_PENDING] = [user.pk, user.get_session_auth_hash(), time.time()]
        return self._ask_for_code(CodeForm(device))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "code" not in request.POST:
            return super().post(request, *args, **kwargs)
        user = self._pending_user()
        if not user or not (device := two_step.devices_of(user).first()):
            return redirect_to_login(self.get_success_url())
        form = CodeForm(device, request.POST)
        if not form.is_valid():
            return self._ask_for_code(form)
        del request.session[_PENDING]
        auth.login(request, user, backends.PATH)
        two_step.mark_passed(request, device)
        return redirect(self.get_success_url())

    def _pending_user(self) -> User | None:
        """Whoever gave their password in this browser a moment ago, if it still is theirs."""
        pk, password_hash, since = self.request.session.get(_PENDING, (None, "", 0))
        user = User.objects.filter(pk=pk, is_active=True).first()
        is_fresh = time.time() - since < _SECONDS_FOR_CODE
        return user if user and is_fresh and user.get_session_auth_hash() == password_hash else None

    def _ask_for_code(self, form: CodeForm) -> HttpResponse:
        context = {"form": form, "next": self.get_redirect_url()}
        return render(self.request, "accounts/code.html", context)


@login_not_required
def admin_sign_in(request: HttpRequest) -> HttpResponse:
    """Stands in for the admin's own sign-in page, which would not ask for a code."""
    if not request.user.is_authenticated:
        return redirect_to_login(request.GET.get("next", "/admin/"), settings.LOGIN_URL)
    if not request.user.is_staff:
        raise PermissionDenied(_("These pages are for administrators."))
    return redirect("admin:index")
