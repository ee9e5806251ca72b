"""Correct the tolls that release 0.1.0 certainly got wrong, and list the doubtful records."""

import re
from collections import Counter, defaultdict

from django.db import migrations
from django.db.models import Count, Q
from django.utils import timezone

from accidents.text import ascii_digits, clean_text

TOTALS = {"dead": "deaths", "missing": "missing", "injured": "injured"}
COUNTS = [*TOTALS.values(), "persons_on_board"]
MORE_THAN = re.compile(r"over|more than|>(?!=)|\+|বেশি|ধিক")
AT_LEAST = re.compile(r"at least|≥|>=|or more|অন্তত|কমপক্ষে")
IN_WORDS = {"অর্ধশতাধিক": 50, "শতাধিক": 100}
#: A count and its few words, but not a sentence that happens to hold the number.
QUALIFIED = re.compile(r"\D{0,14}([0-9][0-9,]*)\D{0,20}")


def repair_tolls(apps, schema_editor):
    changes = defaultdict(dict)
    doubts = {*_unmoved_totals(apps), *_ended_merges(apps)}
    _bound_by_cells(apps, changes, doubts)
    _bound_by_people(apps, changes)
    for pk, values in changes.items():
        _revise(apps, pk, values)
    model = apps.get_model("accidents", "Doubt")
    model.objects.bulk_create(model(accident_id=pk, kind=kind) for pk, kind in sorted(doubts))


def _bound_by_people(apps, changes):
    """An empty total is at least the number of people who are listed."""
    people = apps.get_model("accidents", "Person").objects.order_by()
    for outcome, name in TOTALS.items():
        listed = people.filter(outcome=outcome, **{f"accident__{name}": None})
        for pk, number in listed.values_list("accident").annotate(Count("pk")):
            changes[pk] |= {name: number, f"{name}_at_least": True, f"{name}_approximate": False}


def _bound_by_cells(apps, changes, doubts):
    """An imported "200+" was stored as "about 200", but its cell was kept."""
    accidents = apps.get_model("accidents", "Accident").objects.filter(source__is_synthetic=False)
    records = apps.get_model("importing", "ImportedRecord").objects
    rough = Q(*((f"{name}_approximate", True) for name in COUNTS), _connector=Q.OR)
    for accident in accidents.filter(rough).exclude(status="withdrawn"):
        rows = records.filter(accident=accident).order_by("pk").values_list("rows", flat=True)
        cells = [cell for row in rows.last() or [] for cell in row["cells"]]
        for name in COUNTS:
            number = getattr(accident, name)
            if number is None or not getattr(accident, f"{name}_approximate"):
                continue
            readings = {reading for cell in cells if (reading := _reading(cell, number))}
            if len(readings) != 1:
                doubts.add((accident.pk, "bound"))
            elif readings != {"about"}:
                changes[accident.pk][f"{name}_at_least"] = True
                changes[accident.pk][f"{name}_approximate"] = readings == {"more than"}


def _reading(cell, number):
    """How a cell qualifies this number, or None if it is not such a cell."""
    text = ascii_digits(clean_text(str(cell))).lower()
    match = QUALIFIED.fullmatch(text)
    if (int(match[1].replace(",", "")) if match else IN_WORDS.get(text)) != number:
        return None
    if AT_LEAST.search(text):
        return "at least"
    if MORE_THAN.search(text):
        return "more than"
    return None if text.isdigit() else "about"


def _unmoved_totals(apps):
    """Where a person's outcome changed, and a known total did not move by as much."""
    people = apps.get_model("accidents", "HistoricalPerson").objects.order_by("history_id")
    outcomes, steps = {}, defaultdict(Counter)
    for pk, accident, version, now in people.values_list("id", "accident", "version", "outcome"):
        was, outcomes[pk] = outcomes.get(pk), now
        if was and now and was != now:
            steps[accident, version].update({was: -1, now: 1})
    versions = apps.get_model("accidents", "HistoricalAccident").objects.order_by("-version")
    for (accident, version), step in steps.items():
        after, before = versions.filter(id=accident, version__lte=version).values(*COUNTS)[:2]
        for outcome, name in TOTALS.items():
            should_move = before[name] is not None and step[outcome]
            if should_move and after[name] != before[name] + step[outcome]:
                yield accident, "totals"


def _ended_merges(apps):
    """Where a record stands alone because the one that it was merged into was withdrawn."""
    accidents = apps.get_model("accidents", "Accident").objects
    versions = apps.get_model("accidents", "HistoricalAccident").objects.exclude(merged_into=None)
    groups = defaultdict(set)
    for duplicate, kept in versions.values_list("id", "merged_into"):
        groups[kept].add(duplicate)
        groups[duplicate].add(kept)
    for gone in accidents.filter(status="withdrawn", pk__in=groups).values_list("pk", flat=True):
        standing = accidents.filter(pk__in=groups[gone], status="accepted", merged_into=None)
        if len(keys := standing.values_list("pk", flat=True)) > 1:
            yield from ((pk, "unmerged") for pk in keys)


def _revise(apps, pk, values):
    """Store the change as a new version, so that the record's history shows it."""
    accidents = apps.get_model("accidents", "Accident").objects.filter(pk=pk)
    history = apps.get_model("accidents", "HistoricalAccident")
    version = accidents.get().version + 1
    accidents.update(version=version, **values)
    tracked = [f.attname for f in history._meta.fields if not f.name.startswith("history_")]
    state = accidents.values(*tracked).get()
    history.objects.create(**state, history_type="~", history_date=timezone.now())
    revisions = apps.get_model("accidents", "Revision").objects
    revisions.create(accident_id=pk, version=version, action="repaired")


class Migration(migrations.Migration):
    dependencies = [("accidents", "0006_one_hull_a_number"), ("importing", "0001_initial")]

    operations = [migrations.RunPython(repair_tolls, migrations.RunPython.noop)]
