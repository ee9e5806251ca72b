"""A notice that waits on a phone which two clerks share."""

from playwright.sync_api import expect

from accidents.models import Accident
from tests.browser.test_filing import answer, press
from tests.factories import make_user


def state(page):
    return expect(page.locator("#outbox li"))


def test_a_waiting_notice_outlasts_lost_answers_and_other_users(page, sign_in, clerk, office):
    filed = Accident.objects.filter(source__slug="department")
    sign_in(page, clerk)
    page.goto("/accidents/new/")
    page.context.route("**/outbox/send/", lambda route: route.abort())  # yet it seems online
    page.click("#save")
    expect(page.locator("#incomplete")).to_be_focused()
    answer(page, date="31/2/2021", place="<b>Test</b> ghat", type="fire")
    page.click("#save")
    state(page).to_contain_text("<b>Test</b> ghat, 31/2/2021: Not sent yet.")
    page.reload()
    expect(page.locator("[name=place]")).to_have_value("")

    press(page, "[data-sign-out] button")
    page.context.unroute("**/outbox/send/")
    sign_in(page, make_user("clerk", "colleague", office=office))
    state(page).to_have_attribute("data-state", "foreign")
    state(page).not_to_contain_text("ghat")
    press(page, "[data-sign-out] button")
    assert not filed.exists()

    sign_in(page, clerk)
    press(page, "#outbox [data-correct]")
    expect(page.locator(".field:has([name=date])")).to_contain_text("not in the calendar")
    answer(page, date="28/2/2021")

    def lose_the_answer(route):
        response = route.fetch()
        route.abort() if route.request.method == "POST" else route.fulfill(response=response)

    page.context.route("**/outbox/send/", lose_the_answer)
    with page.expect_event("requestfailed"):
        page.click("#save")
    state(page).to_have_attribute("data-state", "waiting")
    page.context.unroute("**/outbox/send/")
    page.reload()
    state(page).to_contain_text(f"Sent. Its report number is {filed.get().number}")
    assert (filed.get().created_by, filed.get().day) == (clerk, 28)
    page.reload()
    assert page.evaluate("outbox.notices()") == []
