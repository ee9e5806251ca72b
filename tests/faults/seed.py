"""Set an installation up with one officer, who may do everything, and note how to be them."""

import json

import django

PASSWORD = "correct river horse"


def seed():
    from django.conf import settings
    from django.test import Client

    from noupath.accounts import backends
    from noupath.accounts.models import Office, User
    from noupath.accounts.tokens import create_token
    from noupath.installation import set_up

    set_up()
    office = Office.objects.create(name="Chandpur river port", allows_self_review=True)
    officer = User.objects.create_superuser("officer", password=PASSWORD, office=office)
    client = Client()
    client.force_login(officer, backends.PATH)
    keys = {"session": client.session.session_key, "token": create_token(officer, "tests")}
    keys["password"] = PASSWORD
    (settings.NOUPATH_HOME / "officer.json").write_text(json.dumps(keys))


if __name__ == "__main__":
    django.setup()
    seed()
