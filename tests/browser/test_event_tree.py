from playwright.sync_api import expect

from tests.browser.steps import fits_a_phone, headline
from tests.factories import make_accepted


def test_an_analyst_builds_a_tree_links_it_to_the_register_and_reads_the_result(
    page, sign_in, analyst, audit
):
    for followed_by in (["sinking"], [], [], []):
        make_accepted(followed_by=followed_by)
    sign_in(page, analyst)
    page.goto("/analysis/")
    audit(page)
    page.get_by_text("All kinds of model").click()
    page.get_by_role("link", name="New : Event tree").click()
    page.get_by_label("Name", exact=True).fill("Chandpur")
    page.get_by_label("Frequency (a year)", exact=True).fill("8 a month")
    page.get_by_label("Deaths, row 1").fill("20")
    page.get_by_label("Deaths, row 2").fill("0")
    page.get_by_role("button", name="More : sinks").click()
    page.get_by_role("button", name="Link : Probability").click()
    page.get_by_role("combobox", name="Taken from").select_option(label="The register")
    page.get_by_label("Figure").select_option("share-sinking")
    page.get_by_label("Type", exact=True).select_option("collision")
    page.get_by_label("Department of Shipping").check()
    page.get_by_role("button", name="Save and run").click()

    expect(page.get_by_role("alert")).to_contain_text("“8 a month” is not in this field's unit")
    assert fits_a_phone(page)
    audit(page)
    page.get_by_label("Frequency (a year)", exact=True).fill("8")
    page.get_by_role("button", name="Save and run").click()

    # 8 collisions a year, of which one in four sinks a vessel and kills 20.
    expect(headline(page, "Expected deaths a year")).to_have_text("40")
    expect(page.get_by_role("img", name="Event tree")).to_contain_text("0.25")
    assert fits_a_phone(page)
    audit(page)
