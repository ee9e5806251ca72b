"""A made-up launch fire, from a phone with no signal to its line in the yearly report."""

import re
import subprocess
from unittest import mock

import pytest
from django.core.management import call_command
from playwright.sync_api import expect

from accidents.casework.alerts.models import Recipient
from accidents.casework.alerts.sending import send_due
from accidents.casework.models import Authority
from accidents.models import Accident
from tests.browser.conftest import QUIET, THRIFTY
from tests.browser.test_filing import answer, press
from tests.factories import make_user

SCREEN = {"width": 390, "height": 844}
KEPT_ADDRESSES = """async () => {
    const requests = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys())
    );
    return requests.flat().map(({ url }) => new URL(url).pathname);
}"""


@pytest.fixture
def restart_phone(browser, program, live_server, tmp_path):
    """End the phone's browser, and start it again with what it had on disk."""
    running, faults = [], []

    def restart():
        while running:
            running.pop().close()
        context = browser.browser_type.launch_persistent_context(
            tmp_path / "profile",
            executable_path=program("chromium", "chromium-browser", "google-chrome"),
            args=QUIET + THRIFTY,
            base_url=live_server.url,
            viewport=SCREEN,
            geolocation={"latitude": 22.64, "longitude": 90.2, "accuracy": 30},
            permissions=["geolocation"],
        )
        running.append(context)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        return context.pages[0]

    yield restart
    running.pop().close()
    assert faults == []


@pytest.fixture
def no_signal(live_server):
    """The server drops each connection. The phone believes that it is online."""
    return mock.patch.object(live_server.thread.httpd, "verify_request", return_value=False)


@pytest.fixture
def head(settings):
    settings.SENDS_MAIL = True
    return Recipient.objects.create(user=make_user("reviewer", email="head@example.org")).user


@pytest.fixture
def yearly_report(program, tmp_path):
    pdf, pdftotext = tmp_path / "report.pdf", program("pdftotext")

    def text_of(year):
        call_command("yearly_report", year, "--short", "--source", "department", "--out", str(pdf))
        return subprocess.check_output([pdftotext, "-layout", pdf, "-"], text=True)

    return text_of


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= SCREEN["width"]


def enter(page, opener, **answers):
    press(page, opener)
    answer(page, **answers)
    assert fits(page)
    press(page)
    assert page.locator(".error-summary").all_inner_texts() == []
    assert fits(page)


def body(slug):
    return str(Authority.objects.get(slug=slug).pk)


def test_a_disaster_runs_from_an_offline_notice_to_the_yearly_report(
    restart_phone, no_signal, new_page, sign_in, audit, clerk, head, mailoutbox, yearly_report
):
    filed = Accident.objects.filter(source__slug="department")

    phone = restart_phone()
    sign_in(phone, clerk)
    phone.wait_for_function("() => localStorage['noupath.kept']")
    with no_signal:
        phone = restart_phone()
        phone.goto("/")
        answer(phone, date="24/12/2012", place="Test ghat", type="fire", vessel="MV Example")
        answer(phone, deaths="2", missing="about 100")
        phone.click("#locate")
        expect(phone.locator("#located")).to_contain_text("within 30 m")
        phone.click("#save")
        expect(phone.locator("#outbox")).to_contain_text("Not sent yet")
        phone = restart_phone()
        phone.goto("/today/")
        expect(phone.locator("#outbox")).to_contain_text("Test ghat, 24/12/2012: Not sent yet")
        audit(phone)
        assert fits(phone)
        assert not filed.exists()
    phone.evaluate("dispatchEvent(new Event('online'))")
    press(phone, "#outbox [data-report]")
    accident = filed.get()
    assert (accident.created_by, accident.latitude, accident.missing) == (clerk, 22.64, 100)
    assert phone.evaluate("outbox.notices()") == []
    kept = [path for path in phone.evaluate(KEPT_ADDRESSES) if not path.startswith("/static/")]
    assert kept == ["/accidents/outbox/"]
    send_due()
    assert [message.to for message in mailoutbox] == [["head@example.org"]]

    cell, case = new_page(viewport=SCREEN), f"/accidents/{accident.pk}/case/"
    sign_in(cell, head)
    cell.goto("/")
    expect(cell.locator("#not-counted")).to_contain_text("Missing so far: 100")
    press(phone, "#check")
    press(phone, "#submit")
    cell.goto("/today/")
    expect(cell.locator("#open")).to_contain_text("Deaths: 2 · Missing: about 100")
    press(cell, "#submitted a")
    press(cell, "#accept")

    phone.goto(f"{case}tolls/")
    enter(phone, "#add-toll", deaths="3", missing="0", authority=body("fire-service"))
    cell.goto("/today/")
    expect(cell.locator("#open")).to_contain_text("not official: Deaths: 3 · Missing: 0")
    press(cell, "#figures a")
    enter(cell, "#log .adopt")
    enter(cell, "#issue")
    expect(cell.locator("#issued li")).to_have_count(1)

    cell.goto(f"{case}people/")
    listed = "Name\tAge\nTest Karim\t40\nTest Rahima\t35\nTest Jamal\t9"
    enter(cell, "#add-list", columns=listed, outcome="dead")
    cell.goto(f"{case}compensation/")
    award = {"authority": body("trust-fund"), "purpose": "death", "due_tk": "150000"}
    enter(cell, "#award", **award)
    enter(cell, "#compensation a[href*='/compensation/']", paid_tk="150000", paid_on="1/6/2013")

    cell.goto(case)
    appointment = {"appointed_on": "25/12/2012", "days_allowed": "7", "day_kind": "working"}
    enter(cell, "#add-inquiries", authority=body("ministry"), **appointment)
    enter(cell, "#add-proceedings", kind="court-case", against="Test master", decision="convicted")
    cell.goto("/today/")
    # Seven working days, with Friday 28 and Saturday 29 December off.
    expect(cell.locator("#overdue")).to_contain_text("3 January 2013")
    audit(cell)
    assert fits(cell)
    press(cell, "#overdue a")
    enter(cell, ".card a[href*='/inquiries/']", reported_on="3/1/2013")
    expect(cell.locator("#still-open")).to_contain_text("300,000")
    enter(cell, "#close", reason="The fund will pay the other two families.")
    cell.goto("/today/")
    expect(cell.locator("#open")).to_contain_text("No accident is open.")

    text = yearly_report("2012")
    for measure, figure in [
        ("Inquiries that reported on time", "1"),
        ("Sanctions", "1"),
        ("Compensation due (Tk)", "450,000"),
        ("Compensation paid (Tk)", "150,000"),
        ("Case files closed", "1"),
    ]:
        assert re.search(rf"{re.escape(measure)} .* {figure}$", text, re.MULTILINE), measure
