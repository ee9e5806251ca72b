from playwright.sync_api import expect

from tests.factories import make_accepted


def test_an_analyst_builds_a_tree_links_it_to_the_register_and_reads_the_result(
    page, sign_in, analyst, audit
):
    for followed_by in (["sinking"], [], [], []):
        make_accepted(followed_by=followed_by)
    sign_in(page, analyst)
    page.goto("/analysis/")
    audit(page)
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
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    audit(page)
    page.get_by_label("Frequency (a year)", exact=True).fill("8")
    page.get_by_role("button", name="Save and run").click()

    # 8 collisions a year, of which one in four sinks a vessel and kills 20.
    deaths = page.locator(".block-figures > div", has_text="Expected deaths a year")
    expect(deaths.locator(".block-figure-value")).to_have_text("40")
    expect(page.get_by_role("img", name="Event tree")).to_contain_text("0.25")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    audit(page)
