import io

from django.core.management import call_command
from playwright.sync_api import expect

from accidents.models import Accident
from tests.browser.steps import PHONE, fits_a_phone
from tests.factories import make_accepted


def test_the_departments_workbook_is_completed_in_under_80_confirmations(
    samples, new_page, sign_in, audit, reviewer
):
    workbook = samples / "registers/invented-604.xlsx"
    call_command(
        "import_register",
        str(workbook),
        "--source",
        "old",
        stdout=io.StringIO(),
        stderr=io.StringIO(),
    )
    rows = Accident.objects.filter(source__slug="old")
    assert rows.filter(district__isnull=False).count() >= 0.9 * 604
    page = new_page(viewport=PHONE)
    sign_in(page, reviewer)
    page.goto("/accidents/complete/?source=old")
    audit(page)
    confirmations = 0

    page.click("#gaps >> text=District")
    # The gazetteer cannot place these, but a reviewer knows where they are.
    for words, district in [
        ("Majhirghat", "Chattogram"),
        ("Madanganj", "Narayanganj"),
        ("Gabkhan", "Jhalokati"),
    ]:
        page.locator(".groups > li", has_text=words).get_by_role("link").click()
        page.select_option("[name=district]", label=district)
        page.get_by_role("button", name="Confirm for").click()
        expect(page.locator("p.notice.success")).to_contain_text(district)
        confirmations += 1
    page.get_by_role("button", name="Confirm: Chandpur Sadar, Chandpur").click()  # "Molehead"
    expect(page.locator(".groups")).to_have_text("No group is left.")
    confirmations += 1
    assert not rows.filter(district=None).exclude(place="").exists()

    page.goto("/accidents/complete/route-class/?source=old")
    audit(page)
    assert fits_a_phone(page)
    page.press("[name=reason]", "Enter")
    assert not rows.exclude(route_class="").exists()
    # Without scripts and styles the many pages load quickly, and they have to work so too.
    page = new_page(java_script_enabled=False, storage_state=page.context.storage_state())
    devtools = page.context.new_cdp_session(page)
    devtools.send("Network.enable")
    devtools.send("Network.setBlockedURLs", {"urls": ["*/static/*"]})
    page.goto("/accidents/complete/route-class/?source=old")
    proposals, later = page.locator(".groups button"), page.locator("[rel=next]")
    while proposals.count() or later.count():
        confirmations += bool(proposals.count())
        with page.expect_navigation():
            (proposals.first if proposals.count() else later).press("Enter")
    assert confirmations < 80
    assert set(rows.filter(place__contains="Haimchar").values_list("route_class", flat=True)) == {
        "I"
    }
    assert set(rows.filter(place__contains="Chhatak").values_list("route_class", flat=True)) == {
        "II"
    }


def test_causes_are_coded_by_keyboard(new_page, sign_in, audit, reviewer):
    foggy, skipped, last = (
        make_accepted(cause_as_recorded=words) for words in ("Dense fog", "", "")
    )
    page = new_page(viewport=PHONE)
    sign_in(page, reviewer)
    page.goto("/accidents/complete/queue/?source=department")
    audit(page)
    assert fits_a_phone(page)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    with page.expect_navigation():
        page.keyboard.press("s")
    page.keyboard.press("/")
    page.keyboard.type("OVL")
    page.keyboard.press("Enter")
    page.keyboard.press("1")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert [entry.cause.code for entry in foggy.causes.all()] == ["PV"]
    assert not skipped.causes.exists()
    assert last.causes.count() == 2
    assert last.causes.filter(cause__code="OVL").exists()
    expect(page.locator(".heading")).to_contain_text("2 of 3 done")
