"""What a part-time administrator is shown without looking for it."""

import re
import sqlite3
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.utils import timezone

from noupath.backup import daily, journal
from noupath.jobs import live
from noupath.manual import pages
from noupath.models import Installed


@pytest.fixture(autouse=True)
def home(settings, tmp_path, monkeypatch):
    settings.NOUPATH_HOME = tmp_path
    settings.MEDIA_ROOT = tmp_path / "files"
    monkeypatch.setattr(live, "has_worker", lambda: True)


def test_a_step_opens_the_form_that_settles_it(administrator, client_of):
    def form_of(key):
        text = client.get("/admin/first-steps/").text
        address = re.search(f'href="([^"]+)" aria-describedby="{key}"', text)[1]
        return address, client.get(address).text

    client = client_of(administrator)
    assert 'name="counted_by_default"' in form_of("press")[1]
    client.post(form_of("name")[0], {"name": "Department of Shipping"})
    assert 'value="Department of Shipping"' in form_of("name")[1]


def test_a_failed_backup_is_shown_where_an_administrator_arrives(administrator, clerk, client_of):
    assert "See what to do" not in client_of(administrator).get("/admin/").text
    journal.note_failure("No such folder")
    for address in ("/", "/admin/"):
        assert "See what to do" in client_of(administrator).get(address).text
    assert "See what to do" not in client_of(clerk).get("/", follow=True).text


def test_a_daily_backup_that_has_gone_is_not_called_checked(administrator, client_of):
    daily.back_up_job(None)
    Path(journal.read().archives[-1].path).unlink()
    assert "no longer in its folder" in client_of(administrator).get("/admin/status/").text


def test_another_folder_is_not_another_disk(administrator, client_of, tmp_path_factory):
    call_command("backup", out=tmp_path_factory.mktemp("unmounted"))
    assert "on the same disk" in client_of(administrator).get("/admin/status/").text


def test_what_if_names_the_causes_and_leads_to_the_help_on_trees(analyst, client_of):
    text = client_of(analyst).get("/analysis/fault-tree/grounding/options/").text
    assert 'href="/help/fault-trees/"' in text
    assert "<li>Waterways not maintained by the authority: " in text


def test_pressing_the_button_pushes_out_no_earlier_day(db, settings, monkeypatch):
    settings.BACKUPS_KEPT = 2
    noon = timezone.localtime().replace(hour=12)
    for hours in (0, 24, 25):
        monkeypatch.setattr(timezone, "now", lambda hours=hours: noon + timedelta(hours=hours))
        daily.back_up_job(None)
    assert len(list(daily.folder().glob("daily-*"))) == 3


def test_health_passes_on_the_cause_when_the_folder_is_read_only(monkeypatch):
    def refuse():
        cause = sqlite3.OperationalError()
        cause.sqlite_errorname = "SQLITE_CANTOPEN"
        raise OperationalError("unable to open database file") from cause

    monkeypatch.setattr(Installed.objects, "exists", refuse)
    with pytest.raises(OperationalError):
        call_command("health")


def test_help_names_a_page_by_its_title_and_a_cell_by_its_column(tmp_path, monkeypatch):
    monkeypatch.setattr(pages, "DOCS", tmp_path)
    (tmp_path / "b.md").write_text("# Boats\n")
    (tmp_path / "a.md").write_text("# A\n\n| | `Page` |\n|---|---|\n| x | [b.md](b.md) |\n")
    assert '<td data-heading="Page"><a href="/help/b/">Boats</a>' in pages.page_named("a").html
