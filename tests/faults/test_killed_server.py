import psutil

from tests.faults.clerks import Clerks
from tests.installations import wait_for


def freeze_in_a_write(site):
    """Stop the server where it is, and let it go on unless it holds the write lock."""
    server = psutil.Process(site.server.pid)
    server.suspend()
    wait_for(lambda: server.status() == psutil.STATUS_STOPPED)
    if site.is_being_written():
        return True
    server.resume()
    return False


def test_a_server_killed_during_filing_loses_no_acknowledged_report(site):
    clerks = Clerks(site)
    site.start("--no-worker")
    with clerks.filing():
        clerks.wait_for_more(12)
        wait_for(lambda: freeze_in_a_write(site))
        site.server.kill()
        wait_for(lambda: len(clerks.unanswered) == 4)

    site.start("--no-worker")
    assert not clerks.refused
    clerks.check_the_register()
    assert site.query("PRAGMA integrity_check") == [("ok",)]
