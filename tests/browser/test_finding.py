from playwright.sync_api import expect

from tests.browser.steps import PHONE, fits_a_phone
from tests.world import World


def test_a_clerks_report_is_found_in_bangla_and_read_on_a_phone(new_page, sign_in, audit):
    world, page = World(), new_page(viewport=PHONE)

    def check():
        audit(page)
        assert fits_a_phone(page), page.url

    sign_in(page, world.clerk)
    page.get_by_label("Search").fill("মেঘনা")
    page.get_by_label("Status").select_option("accepted")
    page.get_by_role("button", name="Show").click()
    expect(page.get_by_role("heading", name="1 accident")).to_be_visible()
    check()
    for link in ["4 April 2021", "History", "Version 2", "Report", "Test launch", "clerk"]:
        page.get_by_role("link", name=link, exact=True).click()
        page.wait_for_load_state()
        check()
