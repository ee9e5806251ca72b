"""Pages that libraries draw must obey the policy too. `page` fails on whatever it blocks."""

from playwright.sync_api import expect

from tests.world import World


def test_the_admin_and_the_api_docs_work_under_the_policy(page, sign_in, audit):
    world = World()
    sign_in(page, world.administrator)
    assert page.goto("/admin/").ok
    assert page.goto("/admin/accidents/accident/").ok
    audit(page)
    # Not audited: axe copies the form's imported style sheet inline, which the policy refuses.
    for accident in (world.draft, world.accepted):
        assert page.goto(f"/admin/accidents/accident/{accident.pk}/change/").ok
    page.goto("/admin/auth/group/add/")
    expect(page.locator("#id_permissions_from")).to_be_visible()  # a script builds it

    page.goto("/api/docs/")
    page.get_by_text("List the districts").click(timeout=60_000)
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("chandpur", timeout=30_000)
    audit(page)
