"""Pages that libraries draw must obey the policy too. `page` fails on whatever it blocks."""

from playwright.sync_api import expect

from accidents.models import Accident


def test_the_admin_and_the_api_docs_work_under_the_policy(page, sign_in, administrator):
    sign_in(page, administrator)
    for path in ("", "accidents/accident/", f"accidents/accident/{Accident.objects.first().pk}/"):
        assert page.goto(f"/admin/{path}").ok
    page.goto("/admin/auth/group/add/")
    expect(page.locator("#id_permissions_from")).to_be_visible()  # a script builds it
    page.goto("/api/docs/")
    expect(page.locator(".opblock").first).to_be_visible(timeout=60_000)
