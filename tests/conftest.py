import os
import shutil
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from django.utils import translation
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from noupath.accounts import backends
from noupath.accounts.models import Office
from noupath.accounts.tokens import create_token
from noupath.installation import install_bundled_data
from noupath.models import Installed
from noupath.processes import collect_garbage_less_often
from tests.ci_passes import NO_SAMPLES
from tests.factories import make_user

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60
)
hypothesis_settings.load_profile("seeded")
collect_garbage_less_often()

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


def lacking(reason):
    """Skip for want of something optional. CI has everything, so there it is a failure."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must not skip: {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def program():
    """Find an optional system program, such as chromium, pdftotext or scram."""
    return lambda *names: (
        next(filter(None, map(shutil.which, names)), None)
        or lacking(f"{names[0]} is not installed")
    )


@pytest.fixture(scope="session")
def samples():
    """Other people's files, kept beside the checkout and never in it."""
    folder = Path(__file__).parents[2] / "shared" / "samples"
    if not folder.is_dir():
        pytest.skip(NO_SAMPLES)
    return folder


@pytest.fixture
def postgresql():
    if connection.vendor != "postgresql":
        pytest.skip("needs PostgreSQL: set DATABASE_URL")


@pytest.fixture
def sqlite():
    if connection.vendor != "sqlite":
        pytest.skip("needs SQLite: unset DATABASE_URL")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        install_bundled_data()


@pytest.fixture(autouse=True)
def _new_installation(request):
    """Start every database test as a new installation, even after a test that flushed it."""
    if DATABASE_FIXTURES & set(request.fixturenames) or request.node.get_closest_marker(
        "django_db"
    ):
        request.getfixturevalue("_django_db_helper")
        if not Installed.objects.exists():
            install_bundled_data()


@pytest.fixture(autouse=True)
def _in_english():
    """A request in Bangla leaves its language active in the thread that served it."""
    with translation.override("en"):
        yield


@pytest.fixture
def office(db):
    return Office.objects.create(name="Chandpur river port")


@pytest.fixture
def clerk(office):
    return make_user("clerk", office=office)


@pytest.fixture
def reviewer(db):
    return make_user("reviewer")


@pytest.fixture
def analyst(db):
    return make_user("analyst")


@pytest.fixture
def administrator(db):
    return make_user("administrator")


@pytest.fixture
def client_of():
    """A test client signed in as the given user."""

    def signed_in(user):
        client = Client()
        client.force_login(user, backend=backends.PATH)
        return client

    return signed_in


@pytest.fixture
def api_of():
    """A client that sends JSON, with a token of the given user."""

    def with_token(user):
        client = APIClient(headers={"Authorization": f"Bearer {create_token(user, 'test')}"})
        client.default_format = "json"
        return client

    return with_token
