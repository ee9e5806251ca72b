import json
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.faults.clerks import Clerks
from tests.faults.sites import Site
from tests.installations import PATIENCE_S, wait_for

DOWN = "The database is not available. Try again in a minute."


class Cluster:
    """A PostgreSQL server of the test's own, in a temporary folder and on a free port."""

    def __init__(self, programs, folder):
        self.programs, self.folder = programs, folder
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.user:
            shutil.chown(folder, self.user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"postgres://noupath@127.0.0.1:{self.port}/postgres"
        self._run("initdb", "--username=noupath", "--auth=trust", "--encoding=UTF8", "--no-sync")

    def start(self):
        # Without fsync a commit still outlives the server's processes, though not the machine.
        options = f"-h 127.0.0.1 -p {self.port} -k '' -c fsync=off"
        self._run("pg_ctl", "start", "--log=log", f"--timeout={PATIENCE_S}", "-o", options)

    def crash(self):
        """No checkpoint and no goodbye: the next start has to recover from the log."""
        self._run("pg_ctl", "stop", "--mode=immediate")

    def _run(self, name, *arguments):
        command = [self.programs / name, "--pgdata", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, timeout=PATIENCE_S)


@pytest.fixture
def cluster(program):
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    programs = Path(program("initdb", *debian)).resolve().parent
    with tempfile.TemporaryDirectory() as folder:  # only its owner may enter `tmp_path`
        cluster = Cluster(programs, Path(folder))
        cluster.start()
        yield cluster
        if (cluster.folder / "data" / "postmaster.pid").exists():
            cluster.crash()


def test_postgresql_stopped_under_load_loses_nothing_and_service_resumes(cluster, tmp_path):
    with Site(tmp_path, DATABASE_URL=cluster.url) as site:
        site.seed()
        site.start()
        clerks = Clerks(site)
        wait_for(lambda: json.loads(site.ask("/healthz").text)["worker"])
        with clerks.filing():
            clerks.wait_for_more(12)
            cluster.crash()
            wait_for(lambda: {key.split("-")[0] for key in list(clerks.refused)} == {"form", "api"})
            pages = ["/", "/accidents/", "/admin/", "/jobs/", "/absent/", "/api/v1/sources/"]
            answers = [site.ask(path) for path in pages]
            assert site.ask("/healthz").status == 503
            cluster.start()
            clerks.wait_for_more(12)

        assert not clerks.unanswered
        for answer in [*answers, *clerks.refused.values()]:
            assert (answer.status, DOWN in answer.text) == (503, True), answer.text
            assert answer.headers["Retry-After"]
        clerks.check_the_register()

        site.officer().send_json(site.server, "/api/v1/models/collision-outcomes/runs/", {})
        wait_for(lambda: site.count("jobs_job WHERE finished_at IS NOT NULL"))
        assert site.query("SELECT status FROM jobs_job") == [("done",)]
