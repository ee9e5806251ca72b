"""An office keeps a workbook for years, and imports it after each round of changes.

The test knows which accident each row is. The importer does not: the names are few, and new
accidents often share a vessel, or a day and a place, with old ones.
NOUPATH_TEST_SEEDS=50 tries more.
"""

import datetime
import os
import random

import pytest

from accidents import services
from accidents.importing.writing.undoing import undo
from accidents.models import Accident
from tests.registers import as_csv, imported, run_import

pytestmark = pytest.mark.django_db

VESSELS = ["Sagar", "Uttara", "Himu", "Rupa", "Mitali-2", "Mitali-3", "Pinak", "Nasrin", ""]
PLACES = ["Ghat Alif", "Ghat Kaf", "Char Noon", "Char Qubit", "Outer buoy"]
TYPES = ["capsize", "fire", "grounding", "sinking"]
ITEMS = ("date", "vessel", "place", "type", "deaths")
ROUNDS = 5


class Office:
    def __init__(self, seed, numbers, editor):
        self.draw, self.numbers, self.editor = random.Random(seed), numbers, editor
        self.rows, self.made = [], 0
        #: By an accident's true number: its record's key, and what a person has edited in it.
        self.keys, self.edits = {}, {}
        for _ in range(12):
            self.insert()

    def value(self, item):
        if item == "date":
            return datetime.date(1990, 1, 1) + datetime.timedelta(self.draw.randrange(3000))
        pools = {"vessel": VESSELS, "place": PLACES, "type": TYPES, "deaths": range(40)}
        return self.draw.choice(pools[item])

    def other(self, item, *old):
        while (value := self.value(item)) in old:
            pass
        return value

    def insert(self, like=None):
        self.made += 1
        row = {"id": self.made} | {item: self.value(item) for item in ITEMS}
        if like:
            shared = self.draw.choice([["vessel"], ["vessel", "place"], ["date", "place"]])
            row |= {i: like[i] if i in shared else self.other(i, like[i]) for i in ITEMS}
        self.rows.insert(self.draw.randint(0, len(self.rows)), row)

    def change_the_workbook(self):
        draw = self.draw
        *corrected, model = draw.sample(self.rows, 4)
        for row in corrected:
            for item in {draw.choice(ITEMS), draw.choice(["deaths", "type"])}:
                row[item] = self.other(item, row[item])
        # Never like a corrected row: nobody could tell it from that row before its correction.
        self.rows.remove(dropped := draw.choice([r for r in self.rows if r not in corrected]))
        self.insert(like=dropped)
        self.insert(like=model)
        if draw.random() < 0.5:
            draw.shuffle(self.rows)

    def edit_a_record(self):
        number = self.draw.choice(sorted(self.keys))
        accident = Accident.objects.get(pk=self.keys[number])
        vessel, item = accident.vessels.first(), self.draw.choice(["date", "vessel", "deaths"])
        if item == "vessel" and vessel:
            vessel.name = value = f"Edited {self.draw.randrange(1000)}"
        elif item == "date":
            value = datetime.date(1970, 1, 1) + datetime.timedelta(self.draw.randrange(3000))
            accident.year, accident.month, accident.day = value.timetuple()[:3]
        else:
            item, value = "deaths", self.draw.randrange(100, 200)
            accident.deaths = value
        save = [vessel] if item == "vessel" else []
        services.update_report(
            accident, by=self.editor, version=accident.version, reason="Inquiry", save=save
        )
        self.edits.setdefault(number, {})[item] = value

    def run(self, **options):
        heading = "Sl no" if self.numbers == "serial" else "Event no"
        lines = [[heading, "Date", "Vessel", "Place", "Type", "Deaths"]]
        for place, row in enumerate(self.rows, start=1):
            number = row["id"] if self.numbers == "event" else place
            lines.append([number, *(row[item] for item in ITEMS)])
        start = 1 if self.numbers == "none" else 0
        outcome = run_import(as_csv([line[start:] for line in lines]), **options)
        assert not outcome.errors
        for trace in outcome.batch.records.made() if outcome.batch.pk else ():
            number = self.rows[trace.rows[0]["row"] - 2]["id"]
            assert number not in self.keys, f"{trace.rows} doubles {register()[self.keys[number]]}"
            self.keys[number] = trace.accident_id
        return outcome

    def check(self, before, outcome):
        """Each row that was not asked about is in its own record, and nothing else has changed."""
        asked = {question.row for question in outcome.questions if not question.answer}
        meant = {pk: {item: said[item] for item in ITEMS} for pk, said in before.items()}
        for line, row in enumerate(self.rows, start=2):
            if line not in asked:
                assert row["id"] in self.keys, f"{row} was taken for another"
                edits = self.edits.get(row["id"], {})
                meant[self.keys[row["id"]]] = {item: row[item] for item in ITEMS} | edits
        assert {pk: {i: said[i] for i in ITEMS} for pk, said in register().items()} == meant

    def answers(self, outcome):
        keys = {line: self.keys.get(row["id"], "new") for line, row in enumerate(self.rows, 2)}
        return {str(question.row): str(keys[question.row]) for question in outcome.questions}


def register():
    names = ("pk", "year", "month", "day", "vessels__name", "place", "type", "deaths", "source_ref")
    return {
        pk: dict(zip((*ITEMS, "number"), (datetime.date(y, m, d), name or "", *rest), strict=True))
        for pk, y, m, d, name, *rest in imported().values_list(*names)
    }


@pytest.mark.parametrize("numbers", ["none", "serial", "event", "renumbered events"])
@pytest.mark.parametrize("seed", range(int(os.environ.get("NOUPATH_TEST_SEEDS", "1"))))
def test_no_accident_is_overwritten_or_doubled_and_undoing_restores_all(seed, numbers, reviewer):
    office, steps = Office(f"{numbers}{seed}", numbers, reviewer), []
    for _ in range(ROUNDS):
        answers = {}
        for _attempt in ("unanswered", "answered"):
            before = register()
            outcome = office.run(answers=answers)
            office.check(before, outcome)
            steps += [(outcome.batch, before)] if outcome.batch.pk else []
            answers = office.answers(outcome)
        assert outcome.doubtful_rows == 0
        if numbers in ("serial", "renumbered events"):
            stored = register()
            given = [stored[office.keys[row["id"]]]["number"] for row in office.rows]
            assert given == [str(n) for n in range(1, len(given) + 1)]
        office.edit_a_record()
        office.change_the_workbook()

    edits = {office.keys[number]: edited for number, edited in office.edits.items()}
    for batch, before in reversed(steps):
        undo(batch, by=None)
        assert register() == {pk: said | edits.get(pk, {}) for pk, said in before.items()}
    assert register() == {}
