import pytest
from django.contrib.contenttypes.models import ContentType


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    """A data folder and a file store of the test's own."""
    settings.NOUPATH_HOME = tmp_path / "home"
    settings.NOUPATH_HOME.mkdir()
    settings.MEDIA_ROOT = settings.NOUPATH_HOME / "files"
    yield settings.NOUPATH_HOME
    ContentType.objects.clear_cache()  # a restore gave them other ids


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "backup.zip"
