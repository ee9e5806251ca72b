from django.contrib.auth.backends import ModelBackend

PATH = "noupath.accounts.backends.Backend"


class Backend(ModelBackend):
    """Django's own, under the name that stored sign-in sessions hold."""
