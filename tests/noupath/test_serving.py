"""The product as an office runs it: real processes, asked over HTTP."""

import json
import re
import socket
import stat
from datetime import timedelta

import psutil
import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.core.cache import caches
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from accidents import services
from noupath.accounts.models import Office, User
from noupath.jobs import live
from noupath.jobs.models import Job
from noupath.jobs.progress import Progress
from noupath.jobs.services import start_job
from tests.factories import PASSWORD
from tests.installations import (
    Installation,
    Visitor,
    has_ended,
    url_of_test_database,
    wait_for,
    web_processes,
)
from tests.noupath.jobs import chores
from tests.world import full_report


def test_a_first_start_sets_everything_up_and_serves(tmp_path):
    with Installation(tmp_path / "new home") as installation:
        server, visitor = installation.serve(processes=2), Visitor()
        visitor.sign_in(server, "admin", re.search(r"Password: (\S+)", server.said)[1])

        assert "68 accidents" in visitor.ask(server, "/admin/accidents/accident/").text
        assert visitor.ask(server, "/static/admin/css/base.css").status == 200
        assert "nothing at this address" in visitor.ask(server, "/absent/").text  # DEBUG is off
        too_large = visitor.ask(server, "/accounts/sign-in/", b"x" * (10 * 2**20 + 1))
        assert (too_large.status, "at most 10 MB" in too_large.text) == (413, True)
        wait_for(lambda: json.loads(visitor.ask(server, "/healthz").text)["worker"])
        for name in (".", "secret-key", "noupath.sqlite3", "noupath.sqlite3-wal"):
            assert stat.S_IMODE((installation.home / name).stat().st_mode) & 0o077 == 0, name

        family = psutil.Process(server.pid).children(recursive=True)
        server.terminate()
        assert server.wait() == 0
        wait_for(lambda: all(map(has_ended, family)))


def test_a_further_web_process_answers_is_replaced_and_ends_with_the_server(tmp_path):
    with Installation(tmp_path) as installation:
        server = installation.serve("--no-worker", "--no-administrator", processes=2)
        wait_for(lambda: len(web_processes(server)) == 2)
        first, second = web_processes(server)
        second.kill()
        [third] = wait_for(lambda: set(web_processes(server)) - {first, second})

        first.suspend()
        try:
            assert "Sign in" in Visitor().ask(server, "/accounts/sign-in/").text
        finally:
            first.kill()
        wait_for(lambda: has_ended(third))


@pytest.mark.parametrize("count", ["0", "65", "two"])
def test_a_wrong_number_of_processes_is_named(count):
    with pytest.raises(CommandError, match=f"'{count}' is not a number from 1 to 64"):
        call_command("start", "--processes", count)


def test_two_servers_and_two_workers_share_one_database_and_file_store(
    postgresql, transactional_db, clerk, settings, tmp_path
):
    settings.JOBS_INLINE = False
    clerk.password = PBKDF2PasswordHasher().encode(PASSWORD, "s" * 22, iterations=1)
    clerk.save()
    attachment = services.create_report(full_report(), by=clerk).attachments.get()
    shared = {
        "DATABASE_URL": url_of_test_database(),
        "NOUPATH_SECRET_KEY": "the same for all of them",
        "NOUPATH_STORAGE": json.dumps({"OPTIONS": {"location": str(settings.MEDIA_ROOT)}}),
        "NOUPATH_HTTPS": "true",
    }
    with Installation(tmp_path / "a", **shared) as a, Installation(tmp_path / "b", **shared) as b:
        workers = {worker.pid: worker for worker in (it.launch("worker") for it in (a, b))}
        first, second = (it.serve("--no-worker", "--no-administrator") for it in (a, b))
        assert "Password" not in first.said + second.said
        assert Visitor().ask(first, "/accounts/sign-in/").headers["Location"].startswith("https:")
        proxied = {"X-Forwarded-Proto": "https", "Host": "localhost", "Origin": "https://localhost"}
        visitor = Visitor(proxied)
        visitor.sign_in(first, clerk.username, PASSWORD)
        assert all(cookie["secure"] for cookie in visitor.cookies.values())
        for server in (first, second):
            download = visitor.ask(
                server, reverse("filing:attachment", args=[attachment.accident_id, attachment.pk])
            )
            assert download.content == attachment.file.open().read()
            assert "max-age=31536000" in download.headers["Strict-Transport-Security"]

        doomed = start_job(chores.write_and_linger, by=clerk, title="Doomed")
        note = wait_for(lambda: (live.progress_of(doomed) or Progress()).message)
        assert note in visitor.ask(second, doomed.get_absolute_url()).text
        victim = workers[int(note.split()[-1])]
        family = psutil.Process(victim.pid).children()
        victim.kill()
        wait_for(lambda: all(map(has_ended, family)))
        # As it will be in twenty seconds.
        Job.objects.update(started_at=timezone.now() - timedelta(seconds=live.SILENCE_S))
        caches["shared"].clear()

        later = start_job(chores.open_office, by=clerk, title="Later", name="Bhola")
        wait_for(lambda: not Job.objects.filter(status__in=Job.UNFINISHED).exists())
        assert "cut short" in visitor.ask(first, doomed.get_absolute_url()).text
        assert visitor.ask(second, later.get_absolute_url()).headers["Location"] == "/accidents/"
        assert list(Office.objects.filter(name__in=["Bhola", "Half done"]).values("name")) == [
            {"name": "Bhola"}
        ]


def test_setting_up_again_makes_no_second_administrator_and_keeps_edits(db, capsys):
    call_command("setup")
    password = re.search(r"Password: (\S+)", capsys.readouterr().out)[1]
    User.objects.update(username="renamed")
    call_command("setup")
    assert "Password" not in capsys.readouterr().out
    assert User.objects.get().check_password(password)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"Port {port} is in use"):
            call_command("start", port=port)


def test_a_wrong_setting_ends_in_one_sentence(tmp_path):
    (tmp_path / "noupath.env").write_text("\ufeffNOUPATH_HTTPS=ture\r\n", encoding="utf-8")
    ended = Installation(tmp_path).run("setup")
    assert (ended.returncode, ended.stdout) == (1, "")
    assert ended.stderr == "NOUPATH_HTTPS must be true or false, not 'ture'.\n"
