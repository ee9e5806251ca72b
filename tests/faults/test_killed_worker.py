import io
import shutil
from contextlib import suppress

import psutil
from pypdf import PdfReader

from accidents.importing.pages.jobs import FEW_ROWS
from tests.installations import has_ended, wait_for
from tests.registers import as_csv

ROWS = FEW_ROWS + 1
IMPORTED = "accidents_accident WHERE place LIKE 'Test ghat %'"
#: Keeps an import busy for ever once it has written accidents, so that it cannot outrun the test.
STALL = """
    CREATE TRIGGER stall AFTER INSERT ON importing_importedrecord BEGIN
        SELECT count(*)
        FROM (WITH RECURSIVE n AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n);
    END
"""


def start_job(site, path, form):
    answer = site.ask(path, form)
    assert answer.status == 302, answer.text
    return answer.headers["Location"]


def result_of(site, job):
    wait_for(lambda: not site.count("jobs_job WHERE status IN ('queued', 'running')"))
    answer = site.ask(job)
    assert answer.status == 302, answer.text
    return answer.headers["Location"]


def job_processes(site):
    """The server's child is the worker, and the worker's children are jobs."""
    return [job for child in psutil.Process(site.server.pid).children() for job in child.children()]


def kill_worker_and_job(site):
    (job,) = job_processes(site)
    for process in (job.parent(), job):
        with suppress(psutil.NoSuchProcess):
            process.kill()
    wait_for(lambda: has_ended(job))
    # As it will be after twenty seconds of silence.
    site.query("UPDATE jobs_job SET started_at = datetime(started_at, '-20 seconds')")
    shutil.rmtree(site.home / "cache", ignore_errors=True)


def test_an_import_whose_worker_is_killed_leaves_nothing_and_can_be_started_again(site):
    rows = [["4/4/2001", "Collision", f"Test ghat {n}"] for n in range(ROWS)]
    register = as_csv([["Date", "Type", "Place"], *rows]).encode()
    site.start()
    sent = site.officer().upload(
        site.server, "/accidents/import/", {"new_source": "Old"}, "old.csv", register
    )
    preview = sent.headers["Location"].removesuffix("columns/")
    site.query(STALL)

    job = start_job(site, preview, {"save_as": ""})
    (process,) = wait_for(lambda: job_processes(site))
    wait_for(site.is_being_written)
    began_s = process.cpu_times().user
    wait_for(lambda: process.cpu_times().user > began_s + 1 and site.is_being_written())
    kill_worker_and_job(site)
    site.query("DROP TRIGGER stall")

    assert "cut short because the server stopped. Start it again." in site.ask(job).text
    assert site.count(IMPORTED) == site.count("importing_importedrecord") == 0
    assert "old" not in [source["slug"] for source in site.read("sources/")]
    result_of(site, start_job(site, preview, {"save_as": ""}))
    assert site.count(IMPORTED) == site.read("accidents/?source=old")["count"] == ROWS


def test_a_report_whose_worker_is_killed_leaves_nothing_and_can_be_started_again(site):
    def is_typesetting():
        libraries = [part.path for job in job_processes(site) for part in job.memory_maps()]
        return any("uharfbuzz" in path for path in libraries)

    form = {"from": 2021, "language": "en"}
    site.start()
    job = start_job(site, "/reports/", form)
    wait_for(is_typesetting)
    kill_worker_and_job(site)

    assert "cut short because the server stopped. Start it again." in site.ask(job).text
    assert (site.count("publishing_draft"), site.stored_files()) == (0, [])
    draft = result_of(site, start_job(site, "/reports/", form))
    pdf = PdfReader(io.BytesIO(site.ask(f"{draft}report.pdf").content))
    assert "2021" in pdf.pages[0].extract_text()
    assert (site.count("publishing_draft"), len(site.stored_files())) == (1, 3)
