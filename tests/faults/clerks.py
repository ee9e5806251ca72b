"""Clerks who file without a pause, and remember what the server told them."""

import json
import re
import secrets
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPException

from tests.installations import wait_for

NOTICE = {"date": "2024-04-04", "type": "collision"}
PARTS = {
    "deaths": 1,
    "vessels": [{"name": "Test launch"}, {"name": "Test barge"}],
    "people": [{"outcome": "dead", "aboard": 1}],
    "causes": [{"cause": "PV"}],
}


def file_report(site, key):
    """A first notice in the form, or a whole report through the API. Its place is its key."""
    if key.startswith("form"):
        return site.ask("/accidents/new/", NOTICE | {"place": key, "key": key})
    report, headers = NOTICE | PARTS | {"place": key}, {"Idempotency-Key": key}
    return site.officer().send_json(site.server, "/api/v1/accidents/", report, headers)


def id_in(answer):
    """The report that an answer acknowledges, if it does."""
    if answer.status == 302:
        return int(re.fullmatch(r"/accidents/(\d+)/edit/", answer.headers["Location"])[1])
    return json.loads(answer.text)["id"] if answer.status in (200, 201) else None


class Clerks:
    def __init__(self, site):
        self.site = site
        self.acknowledged, self.refused, self.unanswered = {}, {}, []

    @contextmanager
    def filing(self):
        done = threading.Event()
        with ThreadPoolExecutor() as pool:
            clerks = [pool.submit(self._file, door, done) for door in ("form", "api", "api", "api")]
            try:
                yield
            finally:
                done.set()
        for clerk in clerks:
            clerk.result()

    def wait_for_more(self, reports):
        goal = len(self.acknowledged) + reports
        wait_for(lambda: len(self.acknowledged) >= goal)

    def _file(self, door, done):
        while not done.is_set():
            key = f"{door}-{secrets.token_hex(8)}"
            try:
                answer = file_report(self.site, key)
            except (OSError, HTTPException):
                self.unanswered.append(key)
                return
            if pk := id_in(answer):
                self.acknowledged[key] = pk
            else:
                self.refused[key] = answer
                done.wait(0.2)

    def check_the_register(self):
        """Nothing acknowledged is lost or in part, and sending the rest again files each once."""
        assert self.acknowledged.items() <= self._whole_reports().items()
        for key in [*self.refused, *self.unanswered]:
            self.acknowledged[key] = id_in(file_report(self.site, key))
        assert self._whole_reports() == self.acknowledged
        numbers = self.site.query("SELECT number FROM accidents_accident WHERE number <> ''")
        serials = sorted(int(re.search(r"\d+$", number)[0]) for (number,) in numbers)
        assert serials == list(range(1, len(self.acknowledged) + 1))

    def _whole_reports(self):
        tables = ["involvedvessel", "historicalinvolvedvessel", "person"]
        counts = ", ".join(
            f"(SELECT count(*) FROM accidents_{table} WHERE accident_id = a.id)"
            for table in [*tables, "accidentcause", "revision"]
        )
        rows = self.site.query(
            f"SELECT place, id, version, {counts} FROM accidents_accident a WHERE number <> ''"
        )
        for key, _pk, version, *parts, revisions in rows:
            assert parts == ([0, 0, 0, 0] if key.startswith("form") else [2, 2, 1, 1]), key
            assert revisions == version, key
        assert len({key for key, *_ in rows}) == len(rows)
        return {key: pk for key, pk, *_ in rows}
