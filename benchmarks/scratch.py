"""A throw-away installation with synthetic accidents, on SQLite or PostgreSQL.

    def measure(options):  # Django is set up by now, so import models here
        print_table(options.title, ...)

    if __name__ == "__main__":
        run_on_each_database(measure, parser(__doc__))

The accidents are in the source `sample`, in 1981-2025. Each size is built once and kept, in the
temporary folder or as the database `noupath_benchmark_*`; a run works on a copy. PostgreSQL is
reached as `psql` would reach it (PGHOST, PGUSER and so on), by a role that may create databases.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import django
import psycopg

ROOT = Path(__file__).resolve().parent.parent
DATABASES = {"sqlite": "SQLite", "postgresql": "PostgreSQL"}
_KEPT = Path(tempfile.gettempdir()) / "noupath-benchmarks"
_FILE = "noupath.sqlite3"
#: What a kept register was built from. A change to any of these builds it anew.
_INGREDIENTS = [
    *(f"{app}/**/migrations/0*.py" for app in ("noupath", "accidents", "analysis", "reports")),
    *("fixtures/*.csv", "accidents/search.py", "analysis/sample.py", "benchmarks/filling.py"),
]


def parser(description: str | None, accidents: int = 100_000) -> ArgumentParser:
    arguments = ArgumentParser(description=description)
    arguments.add_argument("--database", choices=list(DATABASES), help="default: each in turn")
    arguments.add_argument("--accidents", type=int, default=accidents, metavar="N")
    return arguments


def run_on_each_database(measure: Callable[[Namespace], None], arguments: ArgumentParser) -> None:
    """Call `measure` inside an installation. Django takes one database, so each has a process."""
    options = arguments.parse_args()
    if options.database:
        options.title = f"{DATABASES[options.database]}, {options.accidents:,} synthetic accidents"
        with installation(options.database, options.accidents):
            django.setup()
            measure(options)
        return
    for database in DATABASES:
        if database == "postgresql" and not _has_postgresql():
            print("PostgreSQL does not answer, so it was not measured.", file=sys.stderr)
        elif code := subprocess.call([sys.executable, *sys.orig_argv[1:], "--database", database]):
            sys.exit(code)


@contextmanager
def installation(database: str, accidents: int) -> Iterator[Path]:
    """Point the environment, and so any child process, at a new installation. Yields its home."""
    name = f"noupath_benchmark_{accidents}_{_fingerprint()}"
    before = dict(os.environ)
    with tempfile.TemporaryDirectory(prefix="noupath-") as folder:
        os.environ.update(NOUPATH_HOME=folder, DJANGO_SETTINGS_MODULE="noupath.settings")
        os.environ.pop("DATABASE_URL", None)
        copy = _sqlite_copy if database == "sqlite" else _postgresql_copy
        try:
            with copy(name, accidents, Path(folder)):
                yield Path(folder)
        finally:
            os.environ.clear()
            os.environ.update(before)


def signed_in_client() -> Any:
    """Django's test client, signed in as a superuser."""
    from django.test import Client

    from noupath.accounts import backends
    from noupath.accounts.models import User

    user, _new = User.objects.get_or_create(username="benchmark", is_superuser=True)
    client = Client(headers={"host": "localhost"})
    client.force_login(user, backends.PATH)
    return client


@contextmanager
def _sqlite_copy(name: str, accidents: int, home: Path) -> Iterator[None]:
    kept = _KEPT / f"{name}.sqlite3"
    if kept.exists():
        shutil.copyfile(kept, home / _FILE)
    else:
        _fill(accidents)
        _KEPT.mkdir(exist_ok=True)
        # Renamed into place, so that a run beside this one never copies half a file.
        Path(shutil.copyfile(home / _FILE, _KEPT / home.name)).replace(kept)
    yield


@contextmanager
def _postgresql_copy(name: str, accidents: int, home: Path) -> Iterator[None]:
    scratch = f"noupath_scratch_{os.getpid()}_{accidents}"
    os.environ["DATABASE_URL"] = f"postgres:///{scratch}"
    with psycopg.connect(dbname="postgres", autocommit=True) as server:

        def is_kept() -> bool:
            found = server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name])
            return bool(found.fetchone())

        try:
            if is_kept():
                # Otherwise the server is still writing the copy out while it is being timed.
                at_once = "STRATEGY FILE_COPY" if server.info.server_version >= 150_000 else ""
                server.execute(f"CREATE DATABASE {scratch} TEMPLATE {name} {at_once}")
            else:
                server.execute(f"CREATE DATABASE {scratch}")
                _fill(accidents)
                if not is_kept():
                    server.execute(f"CREATE DATABASE {name} TEMPLATE {scratch}")
            yield
        finally:
            server.execute(f"DROP DATABASE IF EXISTS {scratch} WITH (FORCE)")


def _fill(accidents: int) -> None:
    print(f"Building a register of {accidents:,} accidents, once.", file=sys.stderr)
    command = [sys.executable, "-m", "benchmarks.filling", str(accidents)]
    subprocess.run(command, check=True, cwd=ROOT)


def _has_postgresql() -> bool:
    try:
        psycopg.connect(dbname="postgres", connect_timeout=5).close()
    except psycopg.OperationalError:
        return False
    return True


def _fingerprint() -> str:
    paths = sorted(path for pattern in _INGREDIENTS for path in ROOT.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:10]
