"""A limit on the size of one process's files (RLIMIT_FSIZE) stands in for a full disk.

The kernel refuses the write part-way, as it does on a full disk, but nothing else is affected.
"""

import random
from contextlib import contextmanager

import psutil
import pytest

from noupath.backup.archive import open_checked
from tests.faults.clerks import Clerks, file_report, id_in
from tests.installations import wait_for

FULL = "disk is full"

pytestmark = pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="needs Linux")


@contextmanager
def room_for(process, size_bytes):
    process = psutil.Process(process.pid)
    before = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (size_bytes, before[1]))
    yield
    if process.is_running():
        process.rlimit(psutil.RLIMIT_FSIZE, before)


def pdf_of(size_bytes):
    return b"%PDF-1.4\n" + random.Random(1).randbytes(size_bytes) + b"\n%%EOF\n"


def test_an_upload_without_room_is_refused_whole_and_succeeds_later(site):
    site.start("--no-worker")
    pk = id_in(file_report(site, "api-first"))
    page, api = f"/accidents/{pk}/edit/attachments/add/", f"/api/v1/accidents/{pk}/attachments/"

    def upload(path, content):
        fields = {"version": 1, "kind": "diagram"} if path in (page, api) else {"new_source": "Old"}
        return site.officer().upload(site.server, path, fields, "scan.pdf", content)

    # Room runs out in the server's buffer, in the file store, and in the database.
    for size_bytes, room_bytes in [(3_000_000, 1_000_000), (300_000, 200_000), (100, 2000)]:
        for path in (page, api, "/accidents/import/"):
            with room_for(site.server, room_bytes):
                answer = upload(path, pdf_of(size_bytes))
            assert (answer.status, FULL in answer.text) == (507, True), (path, size_bytes)
            assert site.stored_files() == [], (path, size_bytes)
    report = site.read(f"accidents/{pk}/")
    assert (report["version"], report["attachments"], site.count("importing_import")) == (1, [], 0)

    assert upload(api, pdf_of(3_000_000)).status == 201
    (attachment,) = site.read(f"accidents/{pk}/")["attachments"]
    assert site.ask(f"{api}{attachment['id']}/").content == pdf_of(3_000_000)

    clerks = Clerks(site)
    clerks.acknowledged["api-first"] = pk
    with clerks.filing():
        clerks.wait_for_more(4)
        with room_for(site.server, 2000):
            wait_for(lambda: len(clerks.refused) >= 4)
            assert site.ask("/accidents/").status == 200
        clerks.wait_for_more(4)
    assert {(it.status, FULL in it.text) for it in clerks.refused.values()} == {(507, True)}
    clerks.check_the_register()


def test_a_backup_without_room_keeps_the_last_one_and_leaves_no_part(site, tmp_path):
    (folder := tmp_path / "backups").mkdir()
    archive = folder / "nightly.zip"
    assert site.run("backup", "--out", archive).returncode == 0
    last_night = archive.read_bytes()
    (site.home / "files").mkdir(exist_ok=True)
    (site.home / "files" / "scan.pdf").write_bytes(pdf_of(1_000_000))

    limit = (len(last_night) + 500_000,) * 2
    ended = site.run(
        "backup",
        "--out",
        archive,
        prepare=lambda: psutil.Process().rlimit(psutil.RLIMIT_FSIZE, limit),
    )
    assert (ended.returncode, ended.stdout) == (1, "")
    assert ended.stderr.endswith(f"Cannot write {archive}: File too large.\n")
    assert "Traceback" not in ended.stderr
    assert (list(folder.iterdir()), archive.read_bytes()) == ([archive], last_night)

    assert site.run("backup", "--out", archive).returncode == 0
    with archive.open("rb") as file, open_checked(file, archive) as (_zipped, manifest):
        assert list(manifest["files"]) == ["scan.pdf"]
