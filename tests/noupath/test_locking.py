import pytest
from django.db import OperationalError, connection, transaction

from noupath import locking


def test_a_save_queues_behind_a_waiting_writer_and_a_glance_does_not(
    sqlite, transactional_db, monkeypatch
):
    monkeypatch.setattr(locking, "PAGE_WAIT_S", 0.01)
    # The lock is held, as another thread holds it while it waits for SQLite.
    with connection.execute_wrapper(locking._in_turn), locking._next_writer:
        with pytest.raises(OperationalError, match="locked"), transaction.atomic():
            pass
        with locking.unless_busy() as attempt, transaction.atomic():
            pass
    assert not attempt.was_busy
