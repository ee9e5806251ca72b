"""A page that is sent again after Back, as the browser's back-forward cache kept it."""

import pytest

from accidents.models import Person
from tests.factories import file_draft, make_user
from tests.world import png


def names(draft):
    return list(draft.people.order_by("pk").values_list("name", flat=True))


def test_a_figure_put_back_to_what_it_was_is_stored(tab, clerk):
    draft = file_draft(clerk, deaths=3)
    page = tab("section", draft, "toll")
    for deaths in (30, 3, 30):
        page.send(deaths=deaths)
        draft.refresh_from_db()
        assert draft.deaths == deaths


def test_a_cause_that_is_unticked_again_goes(tab, draft):
    page = tab("section", draft, "causes")
    page.send(causes=["PV"])
    page.send(causes=[])
    assert not draft.causes.exists()


def test_a_figure_moved_to_another_box_leaves_the_first(tab, draft):
    page = tab("section", draft, "toll")
    page.send(injured="7")
    page.send(injured="", missing="7")
    draft.refresh_from_db()
    assert (draft.injured, draft.missing) == (None, 7)


def test_an_old_tab_against_ones_own_later_save_gets_the_form_as_it_was_sent(tab, clerk):
    draft = file_draft(clerk, deaths=3)
    old = tab("section", draft, "toll")
    tab("section", draft, "toll").send(deaths="30", injured="7")
    assert old.send().status_code == 409
    assert (old.answers["deaths"], old.answers["injured"]) == ("3", "")


def test_a_correction_does_not_undo_what_a_colleague_saved_since(tab, draft, colleague):
    page = tab("section", draft, "toll")
    page.send(deaths="30")
    tab("section", draft, "toll", user=colleague).send(injured="4")
    page.send(deaths="30")
    assert "already saved" not in page.messages[-1]
    assert page.send(deaths="3").status_code == 409
    page.send()
    draft.refresh_from_db()
    assert (draft.deaths, draft.injured) == (3, 4)


@pytest.mark.parametrize(
    ("answer", "expected"), [("correct", ["Karim"]), ("another", ["Korim", "Karim"])]
)
def test_a_respelt_new_person_is_asked_about(tab, draft, answer, expected):
    page = tab("add", draft, "people")
    page.send(name="Korim", outcome="dead")
    page.send(name="Karim", outcome="dead")
    assert (list(page.errors), page.answers["name"], names(draft)) == (
        ["repeat"],
        "Karim",
        ["Korim"],
    )
    page.send(repeat=answer)
    page.send(repeat=answer)
    assert names(draft) == expected


def test_a_corrected_list_of_names_replaces_the_first(tab, draft):
    page = tab("add-people", draft)
    page.send(names="One\nTow\nThree\nFour", outcome="dead")
    page.send(names="One\nTwo\nFour", outcome="dead", repeat="correct")
    assert names(draft) == ["One", "Two", "Four"]


def test_a_list_is_not_corrected_over_somebody_who_was_found_since(tab, draft):
    page = tab("add-people", draft)
    page.send(names="One\nTow", outcome="missing")
    tab("found", draft, draft.people.get(name="One")).send(outcome="dead")
    page.send(names="One\nTwo", outcome="missing", repeat="correct")
    assert "Correct them one by one" in page.errors["__all__"]


def test_a_corrected_caption_keeps_its_one_file(tab, draft):
    page = tab("add", draft, "attachments")
    page.send(file=png(), caption="Bwo")
    page.send(caption="Bow", repeat="correct")
    assert draft.attachments.get().caption == "Bow"


def test_two_clerks_who_each_add_an_unnamed_dead_man_add_two(tab, clerk, draft, colleague):
    for page in [tab("add", draft, "people", user=user) for user in (clerk, colleague)]:
        page.send(outcome="dead", sex="male")
        assert "Saved." in page.messages
    assert draft.people.count() == 2


def test_the_second_of_two_who_record_a_person_as_found_sees_both(tab, clerk, reviewer):
    person = Person(outcome="missing")
    draft = file_draft(clerk, deaths=0, missing=1, parts=[person])
    second = tab("found", draft, person, user=make_user("reviewer", "second"))
    tab("found", draft, person, user=reviewer).send(outcome="dead")
    assert second.send(outcome="dead", date_of_death="5/4/2021").status_code == 409
    second.send()
    draft.refresh_from_db()
    assert (draft.deaths, draft.missing, draft.people.get().date_of_death.day) == (1, 0, 5)


def test_a_change_of_language_keeps_the_comparison_and_the_latest_typing(tab, draft, colleague):
    mine = tab("section", draft, "toll")
    tab("section", draft, "toll", user=colleague).send(deaths="12")
    first_sent = mine.send(deaths="9").context["conflict"].sent.urlencode()
    mine.url += "?switch=1"
    shown = mine.client.get(mine.send(language="bn", injured="5", first_sent=first_sent).url)
    assert [(d.saved, d.yours) for d in shown.context["conflict"].differences] == [("12", "9")]
    assert (shown["Content-Language"], shown.context["form"]["injured"].value()) == ("bn", "5")
    assert draft.revisions.count() == 2
