import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from django.db import connection

from accidents import services
from accidents.models import WitnessStatement
from accidents.services import revising
from noupath.saving.pages import Page
from tests.factories import file_draft


def differences(response):
    return [(d.label, d.saved, d.yours) for d in response.context["conflict"].differences]


def test_a_clash_shows_both_versions_and_saving_again_keeps_each_ones_work(tab, draft, colleague):
    mine = tab("section", draft, "toll")
    tab("section", draft, "toll", user=colleague).send(deaths="12", injured="4")
    response = mine.send(deaths="9", missing="2")
    assert response.status_code == 409
    assert differences(response) == [
        ("Deaths", "12", "9"),
        ("Missing", "", "2"),
        ("Injured", "4", ""),
    ]
    assert "Second clerk" in response.text
    draft.refresh_from_db()
    assert draft.deaths == 12
    mine.send()
    draft.refresh_from_db()
    assert (draft.deaths, draft.missing, draft.injured) == (9, 2, 4)


def test_changes_to_different_pages_are_both_kept(tab, draft, colleague):
    mine = tab("section", draft, "toll")
    tab("section", draft, "place", user=colleague).send(river="Padma")
    assert mine.send(deaths="9").status_code == 302
    draft.refresh_from_db()
    assert (draft.deaths, draft.river) == (9, "Padma")


def test_an_old_page_sent_untouched_undoes_nothing(tab, draft, colleague):
    for slug, answers in [("toll", {"deaths": "12"}), ("causes", {"causes": ["PV"]})]:
        mine = tab("section", draft, slug)
        tab("section", draft, slug, user=colleague).send(**answers)
        assert mine.send().status_code == 302
        assert "the answers saved meanwhile were kept" in mine.messages[-1]
    draft.refresh_from_db()
    assert (draft.deaths, draft.causes.count(), draft.version) == (12, 1, 3)


def test_a_page_sent_twice_is_no_conflict(tab, draft):
    page = tab("section", draft, "description")
    assert page.send(narrative="One.\r\nTwo.").url == page.send(narrative="One.\r\nTwo.").url
    assert page.messages[-1] == "This was already saved."
    assert draft.revisions.count() == 2


def test_clashing_causes_are_shown_by_name(tab, draft, reviewer):
    mine = tab("section", draft, "causes")
    tab("section", draft, "causes", user=reviewer).send(causes=["OS"])
    assert differences(mine.send(causes=["OVL"])) == [("Causes", "Excessive speed", "Overloading")]


def test_a_page_without_its_version_overwrites_nothing(tab, clerk):
    draft = file_draft(clerk, deaths=12)
    assert tab("section", draft, "toll").send(deaths="9", version=None).status_code == 409


def test_changes_to_an_entry_that_was_removed_meanwhile_are_offered_as_a_new_one(tab, clerk):
    statement = WitnessStatement(text="Fog.")
    draft = file_draft(clerk, parts=[statement])
    page = tab("entry", draft, "statements", statement)
    services.update_report(draft, by=clerk, version=1, delete=[statement])
    page.url = page.send(text="Thick fog.").url
    page.reload()
    page.send()
    assert draft.statements.get().text == "Thick fog."


def test_of_two_saves_in_the_same_instant_one_gets_the_conflict_page(
    postgresql, transactional_db, tab, draft, colleague, monkeypatch
):
    """Each save waits for the other between its version check and its write.

    The row lock keeps the second one out, so the first gives up waiting. Without
    `select_for_update` in `revising.lock` both pass the check, and this test fails.
    """
    tabs = {"9": tab("section", draft, "toll"), "12": tab("section", draft, "toll", user=colleague)}
    both_checked, prepare = threading.Barrier(2), revising.prepare

    def meet_then_prepare(report):
        with suppress(threading.BrokenBarrierError):
            both_checked.wait(timeout=1.5)
        prepare(report)

    def save(deaths):
        try:
            return tabs[deaths].send(deaths=deaths).status_code, deaths
        finally:
            connection.close()

    monkeypatch.setattr(revising, "prepare", meet_then_prepare)
    with ThreadPoolExecutor(2) as pool:
        outcomes = dict(pool.map(save, tabs))
    draft.refresh_from_db()
    assert sorted(outcomes) == [302, 409]
    assert (draft.deaths, draft.version) == (int(outcomes[302]), 2)


def test_a_double_click_adds_one_entry(postgresql, transactional_db, tab, draft, monkeypatch):
    """Both requests have found no receipt before either of them saves."""
    first, second = tab("add", draft, "people"), tab("add", draft, "people")
    second.answers = first.answers
    both_looked, once = threading.Barrier(2), Page.once

    def meet_then_save(page):
        both_looked.wait(timeout=10)
        return once(page)

    def save(page):
        try:
            return page.send(outcome="dead").status_code
        finally:
            connection.close()

    monkeypatch.setattr(Page, "once", meet_then_save)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(save, [first, second])) == [302, 302]
    assert draft.people.count() == 1
