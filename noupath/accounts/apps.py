from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "noupath.accounts"
    verbose_name = _("Accounts")

    def ready(self) -> None:
        from noupath.accounts.attempts import note_sign_in

        # Django connects its own receiver under this name later, and finds the name taken.
        user_logged_in.connect(note_sign_in, dispatch_uid="update_last_login")
