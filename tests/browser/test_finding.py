from playwright.sync_api import expect

from tests.world import World


def test_a_clerks_report_is_found_in_bangla_and_read_on_a_phone(new_page, sign_in, audit):
    world, page = World(), new_page(viewport={"width": 360, "height": 740})

    def check():
        audit(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, page.url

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


def test_the_admin_and_the_api_docs_work_under_the_security_policy(page, sign_in, audit):
    world = World()
    sign_in(page, world.administrator)
    page.goto("/admin/accidents/accident/")
    audit(page)
    # Not audited: axe copies the form's imported style sheet inline, which the policy refuses.
    page.goto(f"/admin/accidents/accident/{world.draft.pk}/change/")
    page.goto("/api/docs/")
    page.get_by_text("List the districts").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("chandpur", timeout=30_000)
    audit(page)
