"""A clerk and a reviewer at work. Controls are found by name or id, which no language changes."""

import pytest
from playwright.sync_api import expect

from accidents import services
from accidents.models import Accident, InvolvedVessel, VesselType
from accidents.selection import Selection
from analysis import statistics
from analysis.trees import load_tree
from tests.browser.steps import PHONE, fits_a_phone
from tests.factories import PASSWORD, file_draft
from tests.world import png

TYPED = {
    "en": {"date": "3/4/2021", "place": "Test ghat", "wrong": "2", "right": "12"},
    "bn": {"date": "০৩/০৪/২০২১", "place": "পরীক্ষা ঘাট", "wrong": "২", "right": "১২"},
}


def answer(page, **answers):
    for name, value in answers.items():
        control = page.locator(f"main [name={name}]").first
        if control.get_attribute("type") in ("radio", "checkbox"):
            page.check(f"[name={name}][value='{value}']")
        elif page.locator(f"select[name={name}]").count():
            control.select_option(value)
        else:
            control.fill(value)


def press(page, selector="#save"):
    with page.expect_navigation():
        page.click(selector)


def collisions():
    counts = statistics.breakdown(Selection(sources=["department"]), "type")["collision"]
    return counts.accidents, counts.deaths


@pytest.mark.parametrize(
    ("language", "options"),
    [("en", {}), ("bn", {"viewport": PHONE, "java_script_enabled": False})],
    ids=["english", "bangla-on-a-phone-without-javascript"],
)
def test_a_collision_is_filed_returned_corrected_accepted_and_counted(
    new_page, sign_in, clerk, reviewer, language, options
):
    typed, before = TYPED[language], load_tree("collision")
    port, head_office = (new_page(locale=language, **options) for _ in range(2))
    sign_in(port, clerk)
    press(port, "nav a[href='/accidents/new/']")
    expect(port.locator("html")).to_have_attribute("lang", language)
    answer(port, date=typed["date"], place=typed["place"], type="collision")
    press(port)

    press(port, "#task-vessels")
    press(port, "#add")
    launch = str(VesselType.objects.get(slug="launch").pk)
    answer(port, name="Test launch", vessel_type=launch, operation="underway")
    press(port, "[name=another]")
    answer(port, name="Test barge", registration_number="M-2")
    with port.expect_navigation():
        port.press("[name=name]", "Enter")  # saves, though the first button in sight is "Search"
    expect(port.locator("#entries > li")).to_have_count(2)
    press(port, "#continue")
    answer(port, deaths=typed["wrong"])
    press(port)
    press(port, ".back")
    press(port, "#check")
    press(port, "#submit")

    sign_in(head_office, reviewer)
    press(head_office, "nav a[href='/accidents/review/']")
    press(head_office, "#queue a")
    press(head_office, "#return")
    answer(head_office, reason="The hospital counts twelve.")
    press(head_office)

    port.goto("/accidents/new/")
    press(port, "#unfinished li a")
    expect(port.locator("#setback")).to_contain_text("The hospital counts twelve.")
    press(port, "#task-toll")
    answer(port, deaths=typed["right"])
    press(port)
    press(port, "#check")
    press(port, "#submit")

    head_office.reload()
    press(head_office, "#queue a")
    press(head_office, "#code-causes")
    for query, code, weight in [("lookout", "ILO", "75%"), ("watchkeeping", "NWK", "0.25")]:
        head_office.fill("[name=q]", query)
        if options:
            press(head_office, "[name=find]")
        expect(head_office.locator("#cause_OVL")).to_be_hidden()
        answer(head_office, causes=code, **{f"weight_{code}": weight})
    press(head_office)
    assert collisions() == (0, 0)
    press(head_office, "#accept")

    accident, after = Accident.objects.get(source__slug="department"), load_tree("collision")
    assert (accident.date.isoformat(), accident.place) == ("2021-04-03", typed["place"])
    assert [str(vessel) for vessel in accident.vessels.all()] == ["Test launch", "Test barge"]
    assert collisions() == (1, 12)
    # Quraishi's eq. 6.1, over one more accident and the years 1981-2021.
    expected = (before.evidence.weights["ILO"] + 0.75) / ((before.evidence.total_weight + 1) * 41)
    assert after.solver.event_probabilities["ILO"] == pytest.approx(expected)
    assert after.solver.probability() != pytest.approx(before.solver.probability())


def test_typing_outlasts_a_dropped_connection_and_a_closed_tab(page, sign_in, clerk):
    address = f"/accidents/{file_draft(clerk).pk}/edit/toll/"
    sign_in(page, clerk)
    page.goto(address)
    answer(page, deaths="12")
    page.context.set_offline(True)
    page.click("#save")
    expect(page.locator("#offline")).to_be_focused()
    page.context.set_offline(False)
    again = page.context.new_page()
    page.close()
    again.goto(address)
    expect(again.locator("#restored")).to_be_visible()
    press(again)
    assert Accident.objects.get(source__slug="department").deaths == 12
    again.goto(address)
    expect(again.locator("#restored")).to_be_hidden()


def test_without_javascript_typing_outlasts_the_connection_and_the_sign_in(
    new_page, sign_in, clerk
):
    page = new_page(java_script_enabled=False)
    sign_in(page, clerk)
    page.goto("/accidents/new/")
    page.focus("[name=date]")
    page.keyboard.type("3/4/2021")
    page.keyboard.press("Tab")
    page.keyboard.type("Test ghat")
    for key in ("Tab", "ArrowDown", "Tab", "Tab"):
        page.keyboard.press(key)
    page.route("**/accidents/new/*", lambda route: route.abort(), times=1)
    # The browser's own error page. Going back before it has loaded loses the form's state.
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    page.go_back()
    expect(page.locator("[name=date]")).to_have_value("3/4/2021")
    page.context.clear_cookies(name="sessionid")
    press(page)
    answer(page, username=clerk.username, password=PASSWORD)
    press(page, "main button")
    expect(page.locator("#held")).to_be_visible()
    press(page)
    page.go_back()
    press(page)
    assert Accident.objects.get(source__slug="department").type == "grounding"


def test_every_kind_of_page_passes_axe_and_fits_a_phone(new_page, sign_in, audit, reviewer):
    parts = [InvolvedVessel(name="Test launch", length_m=5, breadth_m=9)]
    draft = file_draft(reviewer, parts=parts, causes=["PV"])
    page, base = new_page(viewport=PHONE), f"/accidents/{draft.pk}"

    def check(address=None):
        if address:
            assert page.goto(address).ok
        audit(page)
        assert fits_a_phone(page), page.url

    sign_in(page, reviewer)
    page.goto("/accidents/new/")
    press(page)
    check()
    for rest in ("", "event/", "causes/", f"vessels/{parts[0].pk}/"):
        check(f"{base}/edit/{rest}")
    page.goto(f"{base}/edit/attachments/add/")
    page.set_input_files("[name=file]", {"name": "a.png", "mimeType": "", "buffer": png().read()})
    press(page)
    expect(page.locator("#entries")).to_contain_text("a.png")
    check()
    page.goto(f"{base}/edit/toll/")
    draft.refresh_from_db()
    draft.deaths = 2
    services.update_report(draft, by=None, version=draft.version)
    answer(page, deaths="3")
    press(page)
    expect(page.locator(".versions dd")).to_have_text(["2", "3"])
    check()
    check(f"{base}/check/")
    press(page, "#submit")
    for address in ("/accidents/review/", f"{base}/review/", "/accidents/recommendations/"):
        check(address)
