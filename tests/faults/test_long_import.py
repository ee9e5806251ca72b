"""SQLite has one write lock, and an import holds it. Here the test itself holds it."""

import json
import socket
from contextlib import ExitStack, contextmanager

from noupath.serving.server import THREADS
from tests.faults.clerks import file_report, id_in
from tests.installations import Visitor, wait_for


@contextmanager
def importing(site):
    with site.connect() as database:
        database.execute("BEGIN IMMEDIATE")
        yield


def test_nobody_waits_to_read_or_sign_in_and_the_access_log_misses_nothing(site):
    site.start("--no-worker")
    pk = id_in(file_report(site, "api-first"))
    logged = site.count("privacy_access")
    script, newcomer = Visitor({"Authorization": f"Bearer {site.keys['token']}"}), Visitor()

    with importing(site):
        newcomer.sign_in(site.server, "officer", site.keys["password"])
        answers = [newcomer.ask(site.server, f"/accidents/{pk}/") for _ in range(THREADS)]
        answers += [script.ask(site.server, f"/api/v1/accidents/{pk}/")]
        answers += [site.ask(path) for path in ("/", "/jobs/", "/healthz", "/admin/status/")]
        assert {answer.status for answer in answers} == {200}
        newcomer.ask(site.server, "/accounts/sign-out/", {})
        assert newcomer.ask(site.server, "/accidents/").status == 302
        refused = file_report(site, "api-second")
        assert (refused.status, refused.headers["Retry-After"]) == (503, "30")
        assert "Try again in a minute" in json.loads(refused.text)["detail"]
        site.server.kill()

    site.launch("worker")
    wait_for(lambda: site.count("privacy_access") == logged + THREADS + 1)
    wait_for(lambda: site.count("accounts_apitoken WHERE last_used_on IS NOT NULL"))


def test_downloads_that_nobody_reads_hold_no_thread(site):
    lengthen_a_report(site, megabytes=24)
    site.start("--no-worker")
    request = (
        "GET /accidents/export/accidents.json?personal=1 HTTP/1.1\r\nHost: localhost\r\n"
        f"Cookie: sessionid={site.keys['session']}\r\n\r\n"
    )
    with ExitStack() as stalled:
        for _ in range(THREADS):
            link = stalled.enter_context(socket.create_connection(("127.0.0.1", site.server.port)))
            link.sendall(request.encode())
            assert link.recv(12) == b"HTTP/1.1 200"
        assert site.ask("/healthz").status == 200


def lengthen_a_report(site, megabytes):
    text = f"replace(hex(zeroblob({megabytes * 2**19})), '0', 'x')"
    site.query(f"UPDATE accidents_accident SET narrative = {text} WHERE id = 1")
