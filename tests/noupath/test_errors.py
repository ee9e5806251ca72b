import errno
import logging
import os

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.test import Client

from noupath.security.logs import DiscreetFormatter
from noupath.storage import DurableStorage

PRIVATE = "Rahima Khatun"


def failing_queries(error):
    def fail(*_):
        raise error

    return connection.execute_wrapper(fail)


@pytest.mark.parametrize(
    ("error", "status", "sentence"),
    [
        (OperationalError(PRIVATE), 503, "The database is not available"),
        (OperationalError("database is locked"), 503, "The database is busy"),
        (OSError(errno.ENOSPC, "No space left on device", PRIVATE), 507, "disk is full"),
        (RuntimeError(PRIVATE), 500, "Tell the administrator"),
    ],
)
def test_a_fault_is_explained_and_logged_without_its_text(
    error, status, sentence, clerk, client_of, caplog
):
    client = client_of(clerk)
    client.raise_request_exception = False
    with failing_queries(error):
        page, answer = client.get("/accidents/"), client.get("/api/v1/accidents/")
    assert (page.status_code, answer.status_code) == (status, status)
    assert sentence in page.text
    assert sentence in answer.json()["detail"]
    errors = [record for record in caplog.records if record.levelno == logging.ERROR]
    log = "".join(map(DiscreetFormatter().format, errors))
    assert "/accidents/" in log
    assert type(error).__name__ in log
    assert PRIVATE not in log + page.text


def test_refusals_say_what_to_do(clerk, client_of):
    client = client_of(clerk)
    assert "nothing at this address" in client.get("/absent/").text
    assert "NOUPATH_HOSTS" in client.get("/accidents/", headers={"host": "other.test"}).text
    expired = Client(enforce_csrf_checks=True).post("/accounts/sign-in/")
    assert (expired.status_code, "The form has expired" in expired.text) == (403, True)


def test_the_health_check_needs_no_sign_in_and_fails_with_the_database(db, client):
    assert client.get("/healthz", headers={"host": "web"}).json()["status"] == "ok"
    with failing_queries(OperationalError()):
        assert client.get("/healthz").status_code == 503
        with pytest.raises(CommandError, match="database does not answer"):
            call_command("health")


def test_a_file_that_cannot_be_stored_whole_leaves_nothing(tmp_path, monkeypatch):
    def no_room(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_room)
    with pytest.raises(OSError, match="No space"):
        DurableStorage(tmp_path).save("a.png", ContentFile(b"picture"))
    assert list(tmp_path.iterdir()) == []
