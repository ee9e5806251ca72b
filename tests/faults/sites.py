"""An installation that a test may break, seen as its users see it and as its database holds it."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import psycopg

from tests.installations import PATIENCE_S, ROOT, Installation, Visitor


class Site(Installation):
    def seed(self):
        subprocess.run(
            [sys.executable, "-m", "tests.faults.seed"],
            env=self.environment | {"DJANGO_SETTINGS_MODULE": "noupath.settings"},
            cwd=ROOT,
            check=True,
            timeout=PATIENCE_S,
        )

    @property
    def keys(self):
        return json.loads((self.home / "officer.json").read_text())

    def start(self, *arguments):
        self.server = self.serve("--no-administrator", *arguments)

    def officer(self):
        visitor = Visitor()
        visitor.cookies.load({"sessionid": self.keys["session"], "csrftoken": "c" * 32})
        return visitor

    def ask(self, path, form=None):
        return self.officer().ask(self.server, path, form)

    def read(self, path):
        answer = self.ask(f"/api/v1/{path}")
        assert answer.status == 200, answer.text
        return json.loads(answer.text)

    def connect(self):
        if url := self.environment.get("DATABASE_URL"):
            return closing(psycopg.connect(url, autocommit=True))
        return closing(
            sqlite3.connect(self.home / "noupath.sqlite3", timeout=PATIENCE_S, isolation_level=None)
        )

    def query(self, sql):
        with self.connect() as database:
            return database.execute(sql).fetchall()

    def count(self, table):
        return self.query(f"SELECT count(*) FROM {table}")[0][0]

    def is_being_written(self):
        """Whether somebody holds SQLite's write lock."""
        with self.connect() as database:
            database.execute("PRAGMA busy_timeout = 0")
            try:
                database.execute("BEGIN IMMEDIATE")
            except sqlite3.OperationalError:
                return True
        return False

    def stored_files(self):
        return sorted(path for path in (self.home / "files").rglob("*") if path.is_file())
