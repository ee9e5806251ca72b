"""Revising many accidents at once keeps the rules and the history of revising one."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from accidents import history, rules, services
from accidents.choices import Action
from accidents.models import Accident, InvolvedVessel, Person, Source
from accidents.report import Report
from accidents.services.bulk_revising import open_drafts, revise_many

pytestmark = pytest.mark.django_db


def stored(count):
    source, reports = Source.objects.get(slug="press"), []
    for _ in range(count):
        vessels = [InvolvedVessel(name=name) for name in "ABC"]
        people = [Person(name="P", outcome="dead", aboard=vessels[0])]
        reports.append(Report(Accident(source=source, year=2001, deaths=1), vessels + people))
    services.create_many(reports, by=None)
    return [report.accident.pk for report in reports]


def save(drafts):
    with transaction.atomic():
        return revise_many(drafts.values(), by=None, action=Action.EDITED, reason="Checked")


def test_changed_added_and_removed_rows_become_one_version():
    key, other = stored(2)
    report = (drafts := open_drafts([key, other]))[key].report
    report.accident.place = "Mawa"
    report.parts.remove(report.vessels[0])
    report.vessels[1].name = "C2"
    report.parts.append(added := InvolvedVessel(name="D"))
    report.people[0].aboard = added
    assert save(drafts) == 1

    accident = Accident.objects.get(pk=key)
    assert (accident.version, Accident.objects.get(pk=other).version) == (2, 1)
    assert "mawa" in accident.search_text
    assert list(accident.vessels.values_list("position", "name", "vessel__name")) == [
        (1, "B", "B"),
        (2, "C2", "C2"),
        (3, "D", "D"),
    ]
    assert accident.people.get().aboard.name == "D"
    names = [[v.name for v in history.report_at(accident, n).vessels] for n in (1, 2)]
    assert names == [["A", "B", "C"], ["B", "C2", "D"]]
    assert history.entries(accident, personal=True)[0].reason == "Checked"


def test_a_broken_rule_or_a_stale_draft_is_refused():
    (key,) = stored(1)
    broken, first, second = (open_drafts([key]) for _ in range(3))
    broken[key].report.accident.deaths = 0  # but one of the dead is named
    with pytest.raises(rules.InvalidReportError):
        save(broken)
    first[key].report.accident.deaths, second[key].report.accident.deaths = 2, 3
    save(first)
    with pytest.raises(services.StaleVersionError):
        save(second)
    assert Accident.objects.get(pk=key).deaths == 2


def test_more_accidents_take_no_more_queries():
    def queries(keys):
        with CaptureQueriesContext(connection) as made:
            for draft in (drafts := open_drafts(keys)).values():
                draft.report.accident.deaths = 5
                draft.report.vessels[0].length_m = 30
            save(drafts)
        return len(made)

    assert queries(stored(20)) == queries(stored(2))
