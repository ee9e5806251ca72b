"""What the users of `benchmarks.load` do. Each files reports and may see the whole register."""

import json
import re
import time
from collections.abc import Sequence
from http.client import HTTPException
from random import Random
from typing import Any, NamedTuple
from urllib.parse import urlencode

from tests.installations import Visitor

#: Each kind's share of the requests.
KINDS = {"list": 25, "search": 20, "read": 35, "save": 20}
LISTS = [
    *("", "", "page=2", "page=50", "sort=deaths", "district=chandpur&from=2015"),
    *("type=collision&season=monsoon&from=2000&to=2020", "vessel-type=launch&cause=PV"),
]
SEARCHES = ["chandpur", "চাঁদপুর", "barisal", "bhola", "meghna", "sample 1234", "zzyzx"]
API_SHARE = 0.25


class Answer(NamedTuple):
    kind: str
    seconds: float
    error: str


class Write(NamedTuple):
    pk: int
    version: int
    place: str


class UnexpectedAnswerError(Exception):
    pass


class SimulatedUser(Visitor):
    def __init__(
        self, server: Any, session: str, readable: list[int], chance: Random, sources: str
    ) -> None:
        super().__init__()
        self.cookies.load({"sessionid": session, "csrftoken": "c" * 32})
        self.server, self.readable, self.chance = server, readable, chance
        self.sources = sources
        self.acknowledged: list[Write] = []

    def act(self, due: float, kind: str = "") -> Answer:
        """Send one request."""
        kind = kind or self.chance.choices(list(KINDS), list(KINDS.values()))[0]
        try:
            getattr(self, f"_{kind}")()
        except (UnexpectedAnswerError, OSError, HTTPException) as error:
            return Answer(kind, time.perf_counter() - due, f"{kind}: {error!r}")
        return Answer(kind, time.perf_counter() - due, "")

    def _list(self) -> None:
        self._get(f"/accidents/?{self.sources}&{self.chance.choice(LISTS)}")

    def _search(self) -> None:
        self._get(f"/accidents/?{self.sources}&{urlencode({'q': self.chance.choice(SEARCHES)})}")

    def _read(self) -> None:
        self._get(f"/accidents/{self.chance.choice(self.readable)}/")

    def _get(self, path: str) -> None:
        root = "/api/v1" if self.chance.random() < API_SHARE else ""
        _expect(200, self.ask(self.server, root + path))

    def _save(self) -> None:
        place = f"Test ghat {self.chance.getrandbits(48)}"
        ways = [self._file_notice, self._file_report]
        if self.acknowledged:
            ways += [self._correct] * 2
        self.acknowledged.append(self.chance.choice(ways)(place))

    def _file_notice(self, place: str) -> Write:
        form = {"date": "4/4/2024", "type": "collision", "place": place, "key": place.split()[-1]}
        answer = _expect(302, self.ask(self.server, "/accidents/new/", form))
        return Write(int(re.findall(r"/accidents/(\d+)/", answer.headers["Location"])[0]), 1, place)

    def _file_report(self, place: str) -> Write:
        report = {
            **{"date": "2024-04-04", "type": "collision", "place": place, "deaths": 1},
            "vessels": [{"name": "Test launch", "vessel_type": "launch"}, {"name": "Test barge"}],
            "people": [{"outcome": "dead", "aboard": 1}],
            "causes": [{"cause": "PV"}],
        }
        answer = _expect(201, self.send_json(self.server, "/api/v1/accidents/", report))
        return Write(json.loads(answer.text)["id"], 1, place)

    def _correct(self, place: str) -> Write:
        pk, version, _place = self.acknowledged[-1]
        path, change = f"/api/v1/accidents/{pk}/", {"version": version, "place": place}
        _expect(200, self.send_json(self.server, path, change, method="PATCH"))
        return Write(pk, version + 1, place)


def make_users(
    count: int, server: Any, chance: Random, sources: Sequence[str] = ("sample", "department")
) -> list[SimulatedUser]:
    from django.contrib.auth.models import Group
    from django.test import Client

    from accidents.models import Accident
    from noupath.accounts import backends
    from noupath.accounts.models import Office, User

    readable = list(Accident.objects.counted().values_list("pk", flat=True))
    users, query = [], urlencode({"source": sources}, doseq=True)
    for number in range(count):
        office, _new = Office.objects.get_or_create(name=f"Test port {number // 5}")
        user = User.objects.create_user(f"user{number}", office=office)
        roles = ["clerk", "reviewer" if number % 2 else "analyst"]
        user.groups.set(Group.objects.filter(name__in=roles))
        client = Client()
        client.force_login(user, backends.PATH)
        session = str(client.session.session_key)
        users.append(SimulatedUser(server, session, readable, Random(chance.random()), query))
    return users


def _expect(status: int, answer: Any) -> Any:
    if answer.status != status:
        words = re.sub(r"<[^>]*>|\s+", " ", answer.text.rpartition("<h1>")[2])
        raise UnexpectedAnswerError(answer.status, words[:200])
    return answer
