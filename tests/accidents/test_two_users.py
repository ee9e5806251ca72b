"""Two reviewers work on three records in any order, through the pages, and nothing goes wrong.

NOUPATH_TEST_RUNS=200 tries many more orders than the few that are quick enough for every run.
"""

import os
import random
from collections import Counter
from dataclasses import dataclass
from itertools import count

from django.core.cache import caches
from django.db import connection, models, transaction
from django.urls import reverse
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from accidents.models import Accident, Person
from accidents.privacy.details import ERASED
from accidents.privacy.erasing import erase
from accidents.privacy.mentions import find_mentions
from accidents.selection import Selection
from noupath.privacy import our_models
from tests.accidents.filing.pages import Tab
from tests.factories import make_accepted, make_user

YEAR, DEAD, MISSING = 1975, 3, 2
#: Two of each record's missing are named. No name sounds like another.
NAMES = [["Qalbit", "Zorvan"], ["Wexmur", "Jildor"], ["Pruxen", "Gavlok"]]
#: The answer that is typed on each page.
ASKED = {"toll": "persons_on_board", "description": "narrative"}


@dataclass
class OpenPage:
    tab: Tab
    record: int
    field: str
    sent: dict | None = None


class TwoUsers(RuleBasedStateMachine):
    """Beside the register it keeps its own account of what the users were told is saved."""

    def __init__(self, clients, administrator, taken):
        super().__init__()
        self.run = transaction.atomic()
        self.run.__enter__()
        self.clients, self.administrator, self.taken = clients, administrator, taken
        self.keys = [
            make_accepted(
                date=str(YEAR),
                deaths=DEAD,
                missing=MISSING,
                parts=[Person(name=name, outcome="missing") for name in names],
            ).pk
            for names in NAMES
        ]
        people = Person.objects.filter(accident__in=self.keys)
        self.outcomes = {(person.accident_id, person.pk): "missing" for person in people}
        self.answers = {}
        self.merged_into = {}
        self.erased = set()
        self.pages = []
        self.step_numbers = count()

    def teardown(self):
        transaction.set_rollback(True)
        self.run.__exit__(None, None, None)
        caches["shared"].clear()

    @rule(seed=st.integers(0, 2**32))
    def step(self, seed):
        """One rule, since Hypothesis would switch most of several off in each of so few runs."""
        self.random = random.Random(f"{seed} {next(self.step_numbers)}")
        steps = [self.save, self.save, self.go_back_and_save, self.go_back_and_save, self.resend]
        steps += [self.record_found, self.merge, self.unmerge, self.erase]
        self.random.choice(steps)()

    def save(self):
        slug, record = self.random.choice(list(ASKED)), self.random.choice(self.standing())
        tab = Tab(self.random.choice(self.clients), "section", record, slug)
        self.pages.append(page := OpenPage(tab, record, ASKED[slug]))
        if self.random.random() < 0.8:  # otherwise it is left open, to be sent later
            self.type_and_send(page)

    def go_back_and_save(self):
        if self.pages:
            self.type_and_send(self.random.choice(self.pages))

    def resend(self):
        if sent := [page for page in self.pages if page.sent]:
            page = self.random.choice(sent)
            versions = self.versions()
            page.tab.client.post(page.tab.url, page.sent)
            self.taken["resent"] += 1
            assert self.versions() == versions

    def type_and_send(self, page):
        names = [name for pair in NAMES for name in pair if name not in self.erased]
        texts = [f"Seen with {name}." for name in names[:2]] + ["Fog."]
        value = self.random.choice(texts if page.field == "narrative" else [50, 60])
        typed = {page.field: str(value), "reason": "Corrected"}
        sent = {k: v for k, v in (page.tab.answers | typed).items() if v not in (None, False)}
        version = self.versions()[page.record]
        response = page.tab.send(**typed)
        if response.status_code != 302:
            self.taken["refused"] += 1
            assert str(value) in response.text
            assert self.versions()[page.record] == version
            return
        told = self.read_messages(page.tab)
        if "Saved." in told:
            self.taken["saved"] += 1
            self.answers[page.record, page.field], page.sent = value, sent
        elif not any("were kept" in message for message in told):
            assert getattr(Accident.objects.get(pk=page.record), page.field) == value

    def record_found(self):
        """Or take it back."""
        record = self.random.choice(self.standing())
        person = self.random.choice([pk for owner, pk in self.outcomes if owner == record])
        client, outcome = self.random.choice(self.clients), "missing"
        if self.outcomes[record, person] == "missing":
            tab, outcome = Tab(client, "found", record, person), "dead"
        else:
            tab = Tab(client, "entry", record, "people", person)
        assert tab.send(outcome=outcome, reason="Found").status_code == 302
        self.read_messages(tab)
        self.taken["found"] += 1
        self.outcomes[record, person] = outcome

    def merge(self):
        if len(standing := self.standing()) > 1:
            duplicate, kept = self.random.sample(standing, 2)
            self.decide(reverse("duplicates:compare", args=[duplicate, kept]), decision=kept)
            self.taken["merged"] += 1
            self.merged_into[duplicate] = kept

    def unmerge(self):
        if self.merged_into:
            duplicate = self.random.choice(list(self.merged_into))
            self.decide(reverse("duplicates:unmerge", args=[duplicate]))
            self.taken["unmerged"] += 1
            del self.merged_into[duplicate]

    def erase(self):
        names = [name for pair in NAMES for name in pair if name not in self.erased]
        if len(names) > 3:
            erase(find_mentions(names[0]), by=self.administrator, reason="Asked")
            self.taken["erased"] += 1
            self.erased.add(names[0])
            self.answers = {
                key: value.replace(names[0], ERASED) if isinstance(value, str) else value
                for key, value in self.answers.items()
            }

    def decide(self, url, **answers):
        client = self.random.choice(self.clients)
        seen = client.get(url).context["form"]["seen"].value()
        assert client.post(url, answers | {"seen": seen, "reason": "Compared"}).status_code == 302
        client.cookies.pop("messages", None)

    def read_messages(self, tab):
        told = tab.messages
        tab.client.cookies.pop("messages", None)
        return told

    def standing(self):
        return [pk for pk in self.keys if pk not in self.merged_into]

    def versions(self):
        return dict(Accident.objects.filter(pk__in=self.keys).values_list("pk", "version"))

    @invariant()
    def nothing_acknowledged_is_lost_and_nothing_else_appears(self):
        for accident in Accident.objects.filter(pk__in=self.keys):
            for field in ASKED.values():
                if (accident.pk, field) in self.answers:
                    assert getattr(accident, field) == self.answers[accident.pk, field]
                elif accident.pk not in self.merged_into.values():
                    assert not getattr(accident, field)
            own = {pk: it for (owner, pk), it in self.outcomes.items() if owner == accident.pk}
            assert dict(accident.people.filter(pk__in=own).values_list("pk", "outcome")) == own
            found = list(own.values()).count("dead")
            assert (accident.deaths, accident.missing) == (DEAD + found, MISSING - found)
            if accident.pk not in self.merged_into.values():
                assert accident.people.count() == len(own)

    @invariant()
    def each_accident_counts_once(self):
        counted = Selection(["department"], YEAR, YEAR).accidents().values_list("pk", flat=True)
        assert sorted(counted) == self.standing()

    @invariant()
    def no_erased_name_can_be_found(self):
        with connection.cursor() as cursor:
            for table, text in _texts_of_tables() if self.erased else []:
                holds = " OR ".join([f"LOWER({text}) LIKE %s"] * len(self.erased))
                patterns = [f"%{name.lower()}%" for name in self.erased]
                cursor.execute(f"SELECT 1 FROM {table} WHERE {holds}", patterns)
                assert not cursor.fetchone(), table


def _texts_of_tables():
    """Each table, and all its text columns joined, whatever their privacy classes say."""
    quote = connection.ops.quote_name
    for model in our_models():
        kinds = models.CharField | models.TextField | models.JSONField
        columns = [quote(f.column) for f in model._meta.fields if isinstance(f, kinds)]
        if columns:
            texts = (f"COALESCE(CAST({column} AS TEXT), '')" for column in columns)
            yield quote(model._meta.db_table), " || ' ' || ".join(texts)


def test_two_users_in_any_order(reviewer, administrator, client_of):
    clients = [client_of(user) for user in (reviewer, make_user("reviewer", "second"))]
    taken = Counter()
    run_state_machine_as_test(
        lambda: TwoUsers(clients, administrator, taken),
        settings=settings(
            max_examples=int(os.environ.get("NOUPATH_TEST_RUNS", "4")),
            stateful_step_count=20,
            suppress_health_check=list(HealthCheck),
            phases=[Phase.generate],
        ),
    )
    assert set(taken) == {"saved", "refused", "resent", "found", "merged", "unmerged", "erased"}
