"""These tests bring their own databases, so CI runs them once."""

import shutil

import pytest

from tests.faults.sites import Site


@pytest.fixture(scope="session")
def seeded_home(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("seeded"))
    site.seed()
    return site.home


@pytest.fixture
def site(seeded_home, tmp_path):
    """A new installation on SQLite, not yet started."""
    with Site(shutil.copytree(seeded_home, tmp_path / "home")) as site:
        yield site
