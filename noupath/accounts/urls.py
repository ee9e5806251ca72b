from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.i18n import set_language

from noupath.accounts.views import account, signing_in

app_name = "accounts"
urlpatterns = [
    path("", account.account_page, name="account"),
    path("password/", account.change_password, name="password"),
    path("two-step/", account.two_step_page, name="two-step"),
    path("tokens/<int:pk>/revoke/", account.revoke_token, name="revoke-token"),
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("language/", login_not_required(set_language), name="language"),
]
