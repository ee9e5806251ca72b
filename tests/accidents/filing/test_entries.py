from django.core.files.uploadedfile import SimpleUploadedFile

from accidents import rules, services
from accidents.models import InvolvedVessel, Person
from tests.factories import build_report, file_draft, make_accepted
from tests.world import png


def test_a_known_vessel_fills_in_its_particulars_but_not_its_last_voyage(tab, clerk, draft):
    earlier = InvolvedVessel(
        name="MV Mitali", length_m=31.5, owner_name="Owner", master_name="Master", departure="Dhaka"
    )
    file_draft(clerk, parts=[earlier])
    page = tab("add", draft, "vessels")
    (match,) = page.send(q="মিতালী", find="", call_sign="S2AB").context["matches"]
    page.send(known=match.vessel_id)
    assert not draft.vessels.exists()
    page.send()
    vessel = draft.vessels.get()
    assert (vessel.vessel, vessel.length_m, vessel.owner_name) == (earlier.vessel, 31.5, "Owner")
    assert (vessel.call_sign, vessel.master_name, vessel.departure) == ("S2AB", "", "")


def test_choosing_another_vessel_leaves_nothing_of_the_first(tab, clerk, draft):
    wrong, right = InvolvedVessel(name="A", length_m=60, year_built=1990), InvolvedVessel(name="B")
    right.length_m = 20
    file_draft(clerk, parts=[wrong, right])
    page = tab("add", draft, "vessels")
    page.send(known=wrong.vessel_id)
    page.send(known=right.vessel_id)
    assert [page.answers[name] for name in ("name", "length_m", "year_built")] == ["B", "20", ""]


def test_a_vessel_from_a_report_that_the_clerk_may_not_read_is_not_offered(tab, draft):
    foreign = InvolvedVessel(name="MV Mitali", owner_name="Secret owner")
    make_accepted(parts=[foreign])
    page = tab("add", draft, "vessels")
    assert page.send(q="Mitali", find="").context["matches"] == []
    assert "Secret owner" not in page.send(known=foreign.vessel_id).text


def test_an_entry_sent_twice_is_added_once_but_may_be_added_again_on_purpose(tab, draft):
    page = tab("add", draft, "people")
    page.send(outcome="dead")
    page.send(outcome="dead")
    assert (draft.people.count(), page.messages[-1]) == (1, "This was already saved.")
    page.reload()
    assert page.send(outcome="dead", another="").url == page.url
    assert draft.people.count() == 2


def test_an_empty_entry_is_refused(tab, draft):
    page = tab("add", draft, "vessels")
    page.send()
    assert page.errors == {"__all__": "Fill in at least one answer."}


def test_500_named_victims_save_once_and_can_raise_the_total(tab, clerk):
    draft = file_draft(clerk, deaths=200)
    names = [f"যাত্রী {number}" for number in range(500)]
    page = tab("add-people", draft)
    response = page.send(names="\r\n".join(names) + "\r\n\r\n", outcome="dead")
    assert "The total is 200, but the list of people has 500." in page.errors["__all__"]
    assert 'name="raise_totals"' in response.text
    page.send(raise_totals="on")
    page.send(raise_totals="on")
    draft.refresh_from_db()
    assert [person.name for person in draft.people.filter(outcome="dead")] == names
    assert (draft.deaths, draft.missing) == (500, None)
    found = page.client.get(f"/accidents/{draft.pk}/edit/people/?q=499").context["entries"]
    assert [str(person) for person, *_rest in found] == ["যাত্রী 499"]


def test_a_list_beyond_2000_people_is_refused_and_comes_back(tab, draft):
    page, names = tab("add-people", draft), "\n".join(map(str, range(2001)))
    page.send(names=names)
    assert page.errors == {"__all__": "An accident can name at most 2000 people."}
    assert (page.answers["names"], draft.people.count()) == (names, 0)


def test_a_pasted_table_is_not_taken_for_names(tab, draft):
    page = tab("add-people", draft)
    page.send(names="One\nTwo\t45\tDhaka")
    assert "Line 2 holds more than a name" in page.errors["names"]


def test_the_21st_vessel_is_refused_before_and_after_typing(tab, clerk, draft):
    page = tab("add", draft, "vessels")
    fleet = [InvolvedVessel(name=f"Boat {number}") for number in range(rules.MAX_VESSELS)]
    services.update_report(draft, by=clerk, version=1, save=fleet)
    page.send(name="One more")
    assert page.errors == {"__all__": "An accident can have at most 20 vessels."}
    assert "at most 20 vessels" in page.client.get(page.url, follow=True).text


def test_a_person_can_be_put_only_on_a_vessel_of_this_accident(tab, clerk, draft):
    foreign = file_draft(clerk, parts=[InvolvedVessel(name="Elsewhere")]).vessels.get()
    page = tab("add", draft, "people")
    assert "Elsewhere" not in page.send(aboard=foreign.pk).text
    assert list(page.errors) == ["aboard"]


def test_a_missing_person_found_dead_moves_between_the_totals_once(tab, clerk):
    person = Person(outcome="missing")
    draft = file_draft(clerk, deaths=1, missing=3, parts=[person])
    page = tab("found", draft, person)
    page.send(outcome="dead", date_of_death="3/4/2021")
    assert page.errors == {"date_of_death": "This is before the accident."}
    page.send(date_of_death="5/4/2021")
    page.send(date_of_death="5/4/2021")
    draft.refresh_from_db()
    assert (draft.deaths, draft.missing, draft.people.get().date_of_death.day) == (2, 2, 5)


def test_a_file_is_checked_by_content_stored_once_and_served(tab, draft):
    page = tab("add", draft, "attachments")
    page.send(file=SimpleUploadedFile("photo.png", b"<script>"), caption="Bow")
    assert "not a picture" in page.errors["file"]
    page.send(file=png())
    page.send(file=png())
    attachment = draft.attachments.get()
    tab("entry", draft, "attachments", attachment).send(kind="photograph")
    attachment.refresh_from_db()
    assert (attachment.caption, attachment.kind) == ("Bow", "photograph")
    served = page.client.get(f"/accidents/{draft.pk}/attachments/{attachment.pk}/")
    assert served.getvalue() == png().read()


def test_a_file_over_20_mb_is_refused(tab, draft):
    page = tab("add", draft, "attachments")
    page.send(file=SimpleUploadedFile("scan.pdf", b"%PDF-" + bytes(20 * 2**20) + b"%%EOF"))
    assert "larger than 20 MB" in page.errors["file"]


def test_an_entry_is_not_removed_over_a_change_that_the_user_has_not_seen(tab, clerk):
    vessel = InvolvedVessel(name="Old name")
    draft = services.create_report(build_report(parts=[vessel]), by=clerk)
    page = tab("remove", draft, "vessels", vessel)
    tab("entry", draft, "vessels", vessel).send(name="New name")
    assert "New name" in page.send().text
    assert draft.vessels.exists()
    assert page.send().url == page.send().url
    assert not draft.vessels.exists()
