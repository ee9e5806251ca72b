import os
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psycopg
import pytest
from django.core.exceptions import ImproperlyConfigured

from noupath import configuration
from noupath.secret import secret_key
from noupath.settings_file import read_settings
from tests.installations import Installation, url_of_test_database


@pytest.mark.parametrize("url", ["mysql://me:hunter2@db/x", "postgres://me:hunter2@db", "hunter2"])
def test_a_bad_database_url_is_refused_without_repeating_it(url, monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="must have the form") as refused:
        configuration.database(tmp_path)
    assert "hunter2" not in str(refused.value)


@pytest.mark.parametrize("value", ["0", "-1", "1.5", "many"])
def test_a_limit_must_be_a_positive_number(value, monkeypatch):
    monkeypatch.setenv("LIMIT", value)
    with pytest.raises(ImproperlyConfigured, match="LIMIT must be a whole number above 0"):
        configuration.positive_number("LIMIT", 1)


@pytest.mark.parametrize("value", ["/srv/files", "[1]"])
def test_the_file_store_must_be_a_json_object(value, monkeypatch):
    monkeypatch.setenv("NOUPATH_STORAGE", value)
    with pytest.raises(ImproperlyConfigured, match="NOUPATH_STORAGE must be JSON"):
        configuration.file_store()


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ImproperlyConfigured, match="name another in NOUPATH_HOME"):
        configuration.open_home(tmp_path / "file" / "home")


def test_processes_that_start_together_agree_on_one_secret_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(secret_key, [tmp_path] * 8))
    assert keys == {(tmp_path / "secret-key").read_text()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_settings_file_is_read_as_people_write_it(encoding, tmp_path):
    lines = [
        "# নৌপথ",
        "DATABASE_URL = postgres://me:a#b@db/x ",
        "export NOUPATH_SECRET_KEY=$dollar",
        r'NOUPATH_BACKUP_FOLDER="E:\new backups"  # the disk',
        """NOUPATH_STORAGE='{"OPTIONS": {}}'""",
    ]
    (file := tmp_path / "noupath.env").write_text("\r\n".join(lines), encoding=encoding)
    assert read_settings(file) == {
        "DATABASE_URL": "postgres://me:a#b@db/x",
        "NOUPATH_SECRET_KEY": "$dollar",
        "NOUPATH_BACKUP_FOLDER": r"E:\new backups",
        "NOUPATH_STORAGE": '{"OPTIONS": {}}',
    }


def test_a_secret_key_may_begin_with_a_dollar_sign(monkeypatch, tmp_path):
    monkeypatch.setenv("NOUPATH_SECRET_KEY", "$dollar")
    assert configuration.open_home(tmp_path) == "$dollar"


@pytest.mark.parametrize("line", [b"DATABASE_URL: hunter2", b'KEY="hunter2', b"KEY=hunter2\xe9"])
def test_a_line_that_is_not_understood_is_refused_by_its_number(line, tmp_path):
    (tmp_path / "noupath.env").write_bytes(b"# settings\n\n" + line)
    with pytest.raises(ImproperlyConfigured, match="Line 3 of") as refused:
        configuration.open_home(tmp_path)
    assert "hunter2" not in str(refused.value)


def test_a_database_that_cannot_hold_bangla_is_refused(postgresql, db, tmp_path):
    name, url = f"ascii_{os.getpid()}", urlsplit(os.environ["DATABASE_URL"])
    with psycopg.connect(url_of_test_database(), autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0")
        try:
            other = f"postgres://{url.netloc}/{name}?{url.query}"
            ended = Installation(tmp_path, DATABASE_URL=other).run("setup")
        finally:
            server.execute(f"DROP DATABASE {name}")
    assert (ended.returncode, "cannot hold Bangla" in ended.stderr) == (1, True)


def test_a_mail_server_is_named_by_its_address(monkeypatch):
    assert configuration.mail_server() == {}
    monkeypatch.setenv("NOUPATH_MAIL_URL", "smtp+tls://me:hunter2@mail.example.org:587")
    with pytest.raises(ImproperlyConfigured, match="NOUPATH_MAIL_FROM"):
        configuration.mail_server()
    monkeypatch.setenv("NOUPATH_MAIL_FROM", "cell@example.org")
    chosen = configuration.mail_server()
    assert (chosen["EMAIL_PORT"], chosen["EMAIL_USE_TLS"]) == (587, True)
