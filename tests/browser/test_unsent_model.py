from playwright.sync_api import expect

from tests.analysis.kinds.safety_study.studies import make_outcomes


def test_typing_that_was_never_sent_is_offered_again_until_it_is_saved(page, sign_in, analyst):
    model = make_outcomes()
    address, offer = f"/analysis/models/{model.slug}/edit/", page.locator("#unsent")
    page.on("dialog", lambda dialog: dialog.accept())
    sign_in(page, analyst)
    page.goto(address)
    page.get_by_label("Deaths, row 1").fill("33")
    page.get_by_role("button", name="More : afloat").click()
    page.get_by_label("Deaths", exact=True).fill("2")

    page.goto(address)
    page.get_by_role("button", name="Bring them back").click()
    expect(page.get_by_label("Deaths", exact=True)).to_have_value("2")
    page.get_by_role("button", name="Save", exact=True).click()

    expect(page.get_by_text("Saved as version 2.")).to_be_visible()
    inputs = model.versions.get(number=2).inputs
    assert [branch["deaths"] for branch in inputs["branches"]] == [33, 2]
    page.goto(address)
    expect(offer).to_be_hidden()
