import re

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from accidents import services
from accidents.duplicates.finding import pairs_with
from accidents.duplicates.services import merge, unmerge
from accidents.models import Accident, InvolvedVessel
from accidents.report import Report
from tests.factories import file_draft, make_accepted


@pytest.fixture
def twins(db):
    return [
        make_accepted(date="1975-03-02", deaths=deaths, parts=[InvolvedVessel(name="Dinar")])
        for deaths in (30, 34)
    ]


def counted_deaths():
    return sorted(Accident.objects.counted().filter(year=1975).values_list("deaths", flat=True))


def test_a_merged_accident_counts_once_until_the_merge_is_undone(twins, reviewer):
    early, final = twins
    merge(early, into=final, by=reviewer, reason="The same launch")
    assert counted_deaths() == [34]
    unmerge(early, by=reviewer, reason="Two launches after all")
    assert counted_deaths() == [30, 34]
    assert [r.action for r in early.revisions.all()][1:] == ["merged", "unmerged"]


def test_only_a_reviewer_merges(twins, clerk):
    with pytest.raises(PermissionDenied):
        merge(twins[0], into=twins[1], by=clerk, reason="The same")


def test_no_merge_leaves_an_accident_uncounted(twins, reviewer, clerk):
    early, final = twins
    with pytest.raises(ValidationError, match="Accept the record to keep first"):
        merge(early, into=file_draft(clerk), by=reviewer, reason="The same")
    merge(early, into=final, by=reviewer, reason="The same")
    with pytest.raises(ValidationError, match="already merged"):
        merge(final, into=early, by=reviewer, reason="The other way")
    with pytest.raises(ValidationError, match="Undo those merges first"):
        services.withdraw_report(final, by=reviewer, version=1, reason="A mistake")
    assert counted_deaths() == [34]


def test_a_reviewer_compares_merges_and_undoes_it_in_the_pages(twins, reviewer, client_of):
    (early, final), client = twins, client_of(reviewer)
    url = reverse("duplicates:compare", args=[early.pk, final.pk])
    assert url in client.get(early.get_absolute_url()).text
    assert [tuple(row) for row in client.get(url).context["rows"] if row.differs] == [
        ("Deaths", "30", "34")
    ]
    decision = {"decision": final.pk, "seen": "1 1"}
    assert "Give a reason." in client.post(url, decision).text
    client.post(url, decision | {"reason": "The same launch"})
    assert counted_deaths() == [34]
    undo = reverse("duplicates:unmerge", args=[early.pk])
    assert undo in client.get(early.get_absolute_url()).text
    client.post(undo, {"reason": "A mistake", "seen": "2"})
    assert counted_deaths() == [30, 34]


def test_a_decision_on_a_record_changed_since_is_refused(twins, reviewer, client_of):
    early, final = twins
    final.deaths = 2
    services.update_report(final, by=reviewer, version=1, reason="Corrected")
    url = reverse("duplicates:compare", args=[early.pk, final.pk])
    page = client_of(reviewer).post(url, {"decision": final.pk, "seen": "1 1", "reason": "Same"})
    assert "Somebody else changed" in page.text
    assert 'value="1 2"' in page.text
    assert counted_deaths() == [2, 30]


def test_a_clerk_learns_only_that_another_office_has_a_similar_record(twins, clerk, client_of):
    draft = file_draft(clerk, date="1975-03-02", parts=[InvolvedVessel(name="Dinar")])
    page = client_of(clerk).get(draft.get_absolute_url()).text
    assert "kept by another office" in page
    assert "Compare with" not in page


def test_every_page_of_a_report_names_its_twins_until_it_is_withdrawn(twins, reviewer, client_of):
    draft = file_draft(
        reviewer, date="1975-03-02", place="Ghat", type="fire", parts=[InvolvedVessel(name="Dinar")]
    )

    def proposed(page):
        text = client_of(reviewer).get(f"/accidents/{draft.pk}/{page}").text
        return sorted(map(int, re.findall(rf"/duplicates/{draft.pk}/(\d+)/", text)))

    keys = [twin.pk for twin in twins]
    assert proposed("") == proposed("edit/") == proposed("check/") == keys
    services.submit_report(draft, by=reviewer, version=1)
    assert proposed("review/") == keys
    services.withdraw_report(draft, by=reviewer, version=2, reason="Filed by mistake")
    assert proposed("") == []


def test_a_merged_or_synthetic_record_is_not_proposed_a_twin(twins, reviewer):
    early, final = twins
    assert len(pairs_with(Report.load(early), limit=5)) == 1
    early.source.is_synthetic = True
    assert pairs_with(Report.load(early), limit=5) == []
    merge(early, into=final, by=reviewer, reason="The same launch")
    assert pairs_with(Report.load(Accident.objects.get(pk=early.pk)), limit=5) == []
