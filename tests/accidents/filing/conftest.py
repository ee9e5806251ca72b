import pytest
from django.core.cache import caches

from tests.accidents.filing.pages import Tab
from tests.factories import file_draft, make_user


@pytest.fixture
def draft(clerk):
    return file_draft(clerk)


@pytest.fixture
def colleague(office):
    return make_user("clerk", "colleague", office=office, first_name="Second clerk")


@pytest.fixture
def tab(client_of, clerk):
    """Open a page of the form, as the clerk unless another user is named."""
    return lambda name, *args, user=clerk: Tab(client_of(user), name, *args)


@pytest.fixture(autouse=True)
def _nothing_held(db):
    """The cache is a folder on SQLite, and so outlasts a test's transaction."""
    caches["shared"].clear()
