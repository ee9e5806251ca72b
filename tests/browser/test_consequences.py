import json

from playwright.sync_api import expect

from tests.analysis.engines.consequence.cases import RIVER
from tests.browser.steps import PHONE, field, fits_a_phone, headline


def test_an_analyst_describes_a_launch_and_then_spills_oil_in_an_imported_river(
    page, sign_in, analyst, audit
):
    page.set_viewport_size(PHONE)
    sign_in(page, analyst)
    page.goto("/analysis/")
    page.get_by_text("All kinds of model").click()
    page.get_by_role("link", name="New : Loss of life on a struck ferry").click()
    page.get_by_label("Name", exact=True).fill("Sadarghat")
    field(page, "collisions_a_year").fill("3")
    field(page, "samples").fill("2000")
    page.get_by_label("Most people on board", exact=True).fill("20")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("alert")).to_contain_text("at least “Fewest people on board”")
    page.get_by_label("Most people on board", exact=True).fill("600")
    page.get_by_role("button", name="Save and run").click()
    expect(headline(page, "Collisions a year")).to_have_text("3")
    expect(page.get_by_role("img", name="F-N curve")).to_be_visible()
    assert fits_a_phone(page)

    page.goto("/analysis/import/")
    file = {"name": "reach.geojson", "mimeType": "text/plain", "buffer": json.dumps(RIVER).encode()}
    page.set_input_files("[name=file]", file)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("img", name="The water")).to_be_visible()
    page.goto(page.url + "edit/")
    field(page, "volume_m3").fill("50")
    field(page, "particles").fill("100")
    page.get_by_role("button", name="Save and run").click()
    # 50,000 litres, worth 60 taka each and cleaned up for 40.
    expect(headline(page, "Cost (BDT)")).to_have_text("5,000,000")
    expect(page.get_by_role("img", name="The slick over time")).to_contain_text("After 24 h")
    assert fits_a_phone(page)
    audit(page)
