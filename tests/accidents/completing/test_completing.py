import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from accidents import services as register
from accidents.completing import services, topics
from accidents.completing.answers import in_words
from accidents.completing.models import Confirmation
from accidents.models import Accident, Cause, District, River, Source, Upazila
from tests.factories import make_accepted


@pytest.fixture
def source(db):
    return Source.objects.get(slug="department")


@pytest.fixture
def browser(client_of, reviewer):
    return client_of(reviewer)


def url(name, *args):
    return reverse(f"completing:{name}", args=args) + "?source=department"


def groups(slug, source):
    return topics.groups(topics.TOPICS[slug], source)[0]


def proposed(slug, source):
    return [
        (len(g.accidents), [in_words(p.answer) for p in g.proposals]) for g in groups(slug, source)
    ]


def fresh(accident):
    return Accident.objects.get(pk=accident.pk)


def codes(accident):
    return {entry.cause.code: entry.stated_weight for entry in accident.causes.all()}


def upazila(name):
    return Upazila.objects.get(name=name)


def test_gaps_are_grouped_by_wording_with_the_largest_group_first(source):
    for place in ["Lohagara upazila", "Meghna near Monpura", "MEGHNA near Monpura.", ""]:
        make_accepted(place=place)
    assert proposed("district", source) == [
        (2, ["Meghna river, Monpura, Bhola"]),
        (1, ["Lohagara, Chattogram", "Lohagara, Narail"]),
    ]
    assert topics.groups(topics.TOPICS["district"], source)[1] == 1
    assert topics.gaps(source)[0].count == 4


def test_a_class_is_proposed_from_the_stretch_and_never_from_a_river_alone(source):
    meghna = River.objects.get(slug="meghna")
    for name in ("Haimchar", "Haimchar", "Nasirnagar"):
        make_accepted(named_river=meghna, upazila=upazila(name))
    make_accepted(named_river=meghna)
    assert proposed("route-class", source) == [(2, ["Class I"]), (1, [])]
    assert "model-made" in groups("route-class", source)[0].proposals[0].why


def test_a_proposal_names_the_stretch_that_it_assumes(source):
    make_accepted(named_river=River.objects.get(slug="kirtankhola"), upazila=upazila("Hijla"))
    (proposal,) = groups("route-class", source)[0].proposals
    assert proposal.why.startswith("If it was on the stretch Meghna, Hijla.")


def test_a_group_is_confirmed_once_with_a_history_and_can_be_undone(source, browser, reviewer):
    accidents = [
        make_accepted(route_as_recorded=text)
        for text in ("Dhaka-Barisal", "dhaka barisal route", "Dhaka-Barisal")
    ]
    sent = {"confirm": groups("service-route", source)[0].offers[0][0], "reason": "From the book"}
    assert browser.post(url("groups", "service-route"), sent).status_code == 302
    assert [str(fresh(a).service_route) for a in accidents] == [
        "Dhaka–Barishal",
        "None",
        "Dhaka–Barishal",
    ]
    assert accidents[0].revisions.values_list("by", "reason").last() == (
        reviewer.pk,
        "From the book",
    )
    assert (
        "has changed or been completed" in browser.post(url("groups", "service-route"), sent).text
    )

    undo = url("undo", Confirmation.objects.get().pk)
    assert "2 accidents were put back" in browser.post(undo, {"reason": "Wrong"}, follow=True).text
    assert (fresh(accidents[0]).service_route, fresh(accidents[0]).version) == (None, 3)
    assert "already been undone" in browser.post(undo, {"reason": "Again"}).text


def test_a_confirmation_does_not_reach_an_accident_that_joined_the_group_unseen(source, browser):
    first = make_accepted(place="Monpura")
    (group,) = groups("district", source)
    make_accepted(place="Monpura")
    browser.post(url("groups", "district"), {"confirm": group.offers[0][0], "reason": "Read"})
    answer = {"seen": group.seen, "upazila": upazila("Monpura").pk, "reason": "Read"}
    page = browser.post(url("group", "district", group.key), answer)
    assert fresh(first).district is None
    browser.post(
        url("group", "district", group.key), answer | {"seen": page.context["form"]["seen"].value()}
    )
    assert fresh(first).district.slug == "bhola"


def test_a_route_with_an_unknown_end_can_be_named(source, browser):
    accident = make_accepted(route_as_recorded="Ghosherhat line")
    (group,) = groups("service-route", source)
    answer = {"seen": group.seen, "service_route": "Ghosherhat - Dhaka", "reason": "Known"}
    browser.post(url("group", "service-route", group.key), answer)
    assert fresh(accident).service_route.name == "Dhaka–Ghosherhat"


def test_undoing_keeps_what_was_changed_since(reviewer):
    first, second = make_accepted(), make_accepted()
    bhola = {"district": District.objects.get(slug="bhola")}
    made = services.confirm([first.pk, second.pk], bhola, by=reviewer, reason="Read")
    services.confirm([second.pk], {"upazila": upazila("Monpura")}, by=reviewer, reason="Asked")
    edited = fresh(first)
    edited.deaths = 4
    register.update_report(edited, by=reviewer, version=2, reason="Later count")
    assert services.undo(made, by=reviewer, reason="Wrong") == (1, 1)
    assert (fresh(first).district, fresh(first).deaths) == (None, 4)
    assert fresh(second).district.slug == "bhola"


def test_an_answer_that_one_accident_cannot_take_is_stored_for_none(reviewer):
    first, second = make_accepted(), make_accepted(district="chandpur")
    with pytest.raises(ValidationError, match="Monpura is in the district of Bhola"):
        services.confirm(
            [first.pk, second.pk], {"upazila": upazila("Monpura")}, by=reviewer, reason="R"
        )
    assert (fresh(first).version, Confirmation.objects.count()) == (1, 0)


def test_only_a_reviewer_with_a_reason_may_confirm(clerk, reviewer):
    keys = [make_accepted().pk]
    with pytest.raises(PermissionDenied):
        services.confirm(keys, {"route_class": "I"}, by=clerk, reason="Read")
    with pytest.raises(ValidationError, match="reason"):
        services.confirm(keys, {"route_class": "I"}, by=reviewer, reason=" ")


def test_undoing_gives_back_the_weights_of_causes_that_were_replaced(reviewer):
    accident = make_accepted(causes={"OVL": 0.75, "CSW": 0.25})
    answer = {"causes": list(Cause.objects.filter(code__in=["OVL", "PV"]))}
    made = services.confirm([accident.pk], answer, by=reviewer, reason="R", overwrite=True)
    assert codes(accident) == {"OVL": None, "PV": None}
    services.undo(made, by=reviewer, reason="Wrong")
    assert codes(accident) == {"OVL": 0.75, "CSW": 0.25}


def test_the_queue_proposes_saves_and_moves_to_the_next_uncoded(browser):
    first = make_accepted(cause_as_recorded="Collision in dense fog")
    make_accepted(causes=["OVL"])
    third = make_accepted()
    assert browser.get(url("next")).url == url("code", first.pk)
    page = browser.get(url("code", first.pk))
    (fog,) = [option["cause"] for option in page.context["first"] if option["is_ticked"]]
    assert "1 of 3 done" in page.text
    saved = browser.post(url("code", first.pk), {"causes": fog.pk, "version": 1, "reason": "Read"})
    assert (saved.url, codes(first)) == (url("code", third.pk), {fog.code: None})


def test_the_queue_does_not_silently_replace_a_colleagues_coding(browser, administrator):
    accident = make_accepted()
    answer = {"causes": [Cause.objects.get(code="OVL")]}
    services.confirm([accident.pk], answer, by=administrator, reason="First")
    sent = {"causes": Cause.objects.get(code="CSW").pk, "version": 1, "reason": "Second"}
    assert "Somebody else has coded" in browser.post(url("code", accident.pk), sent).text
    assert list(codes(accident)) == ["OVL"]


def test_a_reviewer_chooses_when_coded_rows_replace_the_published_totals(browser, source):
    make_accepted(date="1999-01-02", causes=["OVL"])
    assert "1 of 1 done" in browser.get(url("trees")).text
    for chosen in (["department"], []):
        browser.post(url("trees"), {"sources": chosen})
        source.refresh_from_db()
        assert source.causes_replace_published == bool(chosen)


def test_the_admin_changes_many_through_the_same_service(client_of, administrator):
    first, second, other = make_accepted(), make_accepted(route_class="II"), make_accepted()
    admin, changelist = client_of(administrator), reverse("admin:accidents_accident_changelist")
    selection = {"action": "change_many", "_selected_action": [first.pk, second.pk]}
    assert "Change 2 accidents" in admin.post(changelist, selection | {"index": 0}).text
    admin.post(changelist, selection | {"route_class": "I", "reason": "Chart"})
    assert [fresh(a).route_class for a in (first, second, other)] == ["I", "II", ""]
    admin.post(changelist, selection | {"route_class": "I", "reason": "Chart", "overwrite": "on"})
    assert fresh(second).route_class == "I"
    assert Confirmation.objects.count() == 2
