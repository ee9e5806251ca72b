import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from django.core.cache import caches
from django.db import connection
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from analysis.workbench.jobs import run_job
from noupath.accounts.models import Office
from noupath.jobs import live, states, supervising, worker
from noupath.jobs.models import Job
from noupath.jobs.progress import Progress
from noupath.jobs.services import start_job, stop_job
from noupath.jobs.supervising import supervise
from tests.installations import url_of_test_database, wait_for
from tests.noupath.jobs import chores


@pytest.fixture
def queue(settings, clerk):
    settings.JOBS_INLINE = False
    return lambda function, **more: start_job(function, by=clerk, title="Chore", **more)


@pytest.fixture
def _shared_database(transactional_db, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", url_of_test_database())


def verdict(job):
    job.refresh_from_db()
    return job.status, job.message


def long_ago():
    return timezone.now() - timedelta(minutes=1)


def test_a_finished_job_leads_to_its_result(clerk, client_of):
    job = start_job(chores.open_office, by=clerk, title="Chore", name="Bhola")
    assert Office.objects.filter(name="Bhola").exists()
    assert client_of(clerk).get(job.get_absolute_url())["Location"] == "/accidents/"


def test_a_refusal_is_shown_in_its_own_words(clerk, client_of):
    job = start_job(chores.refuse, by=clerk, title="Chore")
    assert "Row 3 has no year." in client_of(clerk).get(job.get_absolute_url()).text


def test_a_fault_of_the_program_is_recorded_without_its_text(clerk):
    with pytest.raises(KeyError):
        start_job(chores.stumble, by=clerk, title="Chore")
    assert verdict(Job.objects.get()) == (
        "failed",
        "The job failed unexpectedly. The server's log says where.",
    )


def test_a_waiting_job_says_that_no_worker_runs_and_can_be_stopped(queue, clerk, client_of):
    job, client = queue(chores.open_office, name="Bhola"), client_of(clerk)
    assert "No worker is running" in client.get(job.get_absolute_url()).text
    client.post(f"{job.get_absolute_url()}stop/")
    supervise.call(job.pk)
    assert verdict(job) == ("stopped", "")
    assert not Office.objects.filter(name="Bhola").exists()


@pytest.mark.parametrize("noticed_by", ["another worker", "its page", "the list"])
def test_only_a_job_whose_worker_fell_silent_is_failed(noticed_by, queue, clerk, client_of):
    silent, heard = queue(chores.refuse), queue(chores.refuse)
    Job.objects.update(status=Job.Status.RUNNING, started_at=long_ago())
    live.publish_progress(heard, Progress())
    if noticed_by == "another worker":
        worker.tidy_up()
    else:
        client_of(clerk).get(silent.get_absolute_url() if noticed_by == "its page" else "/jobs/")
    assert "cut short" in verdict(silent)[1]
    assert verdict(heard) == ("running", "")


def test_a_job_whose_worker_died_before_beginning_is_queued_again(queue):
    job = queue(chores.refuse)
    DBTaskResult.objects.update(status="RUNNING", started_at=long_ago())
    worker.tidy_up()
    assert [entry.args_kwargs["args"] for entry in DBTaskResult.objects.ready()] == [[job.pk]]


def test_a_long_jobs_entry_is_kept_until_its_worker_has_done_with_it(queue):
    states.end(queue(chores.refuse), Job.Status.DONE)
    DBTaskResult.objects.update(status="RUNNING", started_at=long_ago())
    worker.tidy_up()
    assert DBTaskResult.objects.count() == 1
    Job.objects.update(finished_at=long_ago())
    worker.tidy_up()
    assert DBTaskResult.objects.count() == 0


def test_a_job_is_begun_once_and_its_first_verdict_stands(queue):
    job = queue(chores.refuse)
    assert [states.begin(job), states.begin(job)] == [True, False]
    states.end(job, Job.Status.DONE)
    states.end_as_interrupted(job)
    assert verdict(job) == ("done", "")


@pytest.mark.usefixtures("sqlite", "_shared_database")
@pytest.mark.parametrize(
    ("function", "limit", "sentence"),
    [
        (chores.write_and_linger, {"time_limit_s": 0}, "time limit of 0 seconds"),
        (chores.write_and_linger, {"memory_limit_mb": 20}, "memory limit of 20 MB"),
        (chores.vanish, {}, "ended before its work did"),
    ],
)
def test_a_process_that_overruns_or_dies_fails_its_job(function, limit, sentence, queue):
    job = queue(function, **limit)
    supervise.call(job.pk)
    status, message = verdict(job)
    assert status == "failed"
    assert sentence in message


@pytest.mark.usefixtures("_shared_database")
def test_a_running_job_shows_its_progress_and_a_stop_undoes_its_work(queue):
    job = queue(chores.write_and_linger)

    def work():
        supervise.call(job.pk)
        connection.close()

    with ThreadPoolExecutor() as pool:
        supervised = pool.submit(work)
        wait_for(lambda: (live.progress_of(job) or Progress()).percent == 25 or supervised.done())
        job.refresh_from_db()
        stop_job(job)
        supervised.result()
    assert verdict(job) == ("stopped", "")
    assert not Office.objects.filter(name="Half done").exists()


def test_a_waiting_job_shows_its_place_and_never_waits_behind_model_runs(queue, clerk, client_of):
    runs = [queue(run_job) for _ in range(3)]
    first, second = queue(chores.refuse), queue(chores.refuse)
    live.announce_worker()

    assert [job.place_in_queue() for job in (*runs, first, second)] == [1, 2, 3, 1, 2]
    assert "number 2 in the queue" in client_of(clerk).get(second.get_absolute_url()).text
    waiting = DBTaskResult.objects.ready().filter(queue_name="default")
    assert {entry.args_kwargs["args"][0] for entry in waiting} == {first.pk, second.pk}
    caches["shared"].delete("worker")


@pytest.mark.usefixtures("sqlite", "_shared_database")
def test_a_job_that_ends_during_an_import_keeps_its_true_verdict(queue, monkeypatch):
    def watch_while_an_import_begins(*_):
        importer.execute("BEGIN IMMEDIATE")
        return Job.Status.FAILED, "Its own words"

    def end_the_import_after_a_few_heartbeats(*_):
        beats.append(1)
        if len(beats) == 3:
            importer.execute("ROLLBACK")

    job, beats = queue(chores.vanish), []
    monkeypatch.setattr(supervising, "_watch", watch_while_an_import_begins)
    monkeypatch.setattr(supervising, "REPORT_S", 0)
    monkeypatch.setattr(live, "publish_progress", end_the_import_after_a_few_heartbeats)
    with closing(
        sqlite3.connect(connection.settings_dict["NAME"], isolation_level=None)
    ) as importer:
        supervise.call(job.pk)
    assert verdict(job) == ("failed", "Its own words")
