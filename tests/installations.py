"""Real Noupath processes with the product's own settings, and a client that speaks HTTP to them."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil
from django.core.files.base import ContentFile
from django.db import connection
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

ROOT = Path(__file__).parents[1]
PATIENCE_S = 180  # only a failing test waits this long


def url_of_test_database():
    """Another process sees only what a test commits, so the test needs `transactional_db`."""
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    url = urlsplit(os.environ["DATABASE_URL"])
    return f"postgres://{url.netloc}/{name}?{url.query}"


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def web_processes(server):
    """The server, and those of its children that hold its port."""

    def holds_port(process):
        with suppress(psutil.NoSuchProcess):
            return any(link.laddr.port == server.port for link in process.net_connections("tcp"))

    first = psutil.Process(server.pid)
    return [first, *filter(holds_port, first.children())]


class Installation(ExitStack):
    """A data folder. Leaving its `with` block stops the processes that were started in it."""

    def __init__(self, home, **variables):
        super().__init__()
        self.home = home
        ours = ("NOUPATH_", "DATABASE_URL", "DJANGO_")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.environment = (
            inherited | {"NOUPATH_HOME": str(home), "NOUPATH_NO_DAILY_BACKUP": "yes"} | variables
        )

    def run(self, *arguments, prepare=None, **variables):
        return subprocess.run(
            [sys.executable, ROOT / "manage.py", *map(str, arguments)],
            env=self.environment | variables,
            preexec_fn=prepare,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_S,
        )

    def launch(self, *arguments):
        process = subprocess.Popen(
            [sys.executable, ROOT / "manage.py", *arguments],
            env=self.environment,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        self.enter_context(process)
        self.callback(process.terminate)
        return process

    def serve(self, *arguments, processes=1):
        """Return the server's process, with its `port` and what it `said` while starting."""
        count = ["--processes", str(processes)] if processes else []
        process = self.launch("start", "--port", "0", *count, *arguments)
        process.said = ""
        for line in process.stdout:
            process.said += line
            if found := re.match(r"Serving on http://127\.0\.0\.1:(\d+)/", line):
                process.port = int(found[1])
                return process
        raise AssertionError(f"The server did not start: {process.said}")


class Visitor:
    """Keeps its cookies whichever server it asks, as a browser behind a proxy does."""

    def __init__(self, headers=()):
        self.cookies, self.headers = SimpleCookie(), dict(headers)

    def ask(self, server, path, body=None, headers=(), method=None):
        headers = self.headers | dict(headers)
        headers["Cookie"] = "; ".join(f"{name}={it.value}" for name, it in self.cookies.items())
        if body is not None and "csrftoken" in self.cookies:
            headers["X-CSRFToken"] = self.cookies["csrftoken"].value
        if isinstance(body, dict):
            body, headers["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
        link = HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE_S)
        try:
            link.request(method or ("GET" if body is None else "POST"), path, body, headers)
            response = link.getresponse()
            response.content = response.read()
        finally:
            link.close()
        response.text = response.content.decode(errors="replace")
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response

    def send_json(self, server, path, document, headers=(), method=None):
        headers = {"Content-Type": "application/json", **dict(headers)}
        return self.ask(server, path, json.dumps(document).encode(), headers, method)

    def upload(self, server, path, fields, name, content):
        form = encode_multipart(BOUNDARY, fields | {"file": ContentFile(content, name)})
        return self.ask(server, path, form, {"Content-Type": MULTIPART_CONTENT})

    def sign_in(self, server, username, password):
        self.ask(server, "/accounts/sign-in/")
        form = {"username": username, "password": password}
        assert self.ask(server, "/accounts/sign-in/", form).status == 302
