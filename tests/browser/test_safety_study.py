from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import fits_a_phone


def test_an_analyst_takes_a_study_from_hazard_to_pdf(page, sign_in, analyst, audit):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    sign_in(page, analyst)
    page.goto("/analysis/")
    page.get_by_role("link", name="New safety study").click()
    page.get_by_label("Name", exact=True).fill("Night sailing")
    page.get_by_label("Applies, row 17", exact=True).check()
    press("Next step")

    press("Add a row : Risks")
    page.get_by_label("Kind of accident").fill("Collision")
    page.get_by_role("textbox", name="Accidents a year").fill("2")
    page.get_by_label("Too little life-saving equipment").check()
    press("Link : Deaths an accident")
    page.get_by_label("Model", exact=True).select_option("collision-outcomes")
    page.get_by_label("Result", exact=True).select_option("deaths_an_event")
    press("Next step")

    press("Add a row : Control options")
    page.get_by_label("Control option", exact=True).fill("Rescue boats")
    page.get_by_label("Acts on, row 1").select_option(
        label="Branches › Help comes late › Probability"
    )
    page.get_by_label("Reduces it by (%), row 1").fill("50%")
    audit(page)
    press("Next step")

    page.get_by_label("Cost: At the start, row 1").fill("7,800,000")
    press("Next step")
    page.get_by_label("Most that is worth paying", exact=True).fill("1000000")
    press("Save and run")

    # One collision in ten sinks a launch. Help is late in 0.15 fewer of those, which spares 52
    # people each time: 2 x 0.1 x 0.15 x 52 = 1.56 a year, or 15.6 in the boats' ten years.
    conclusion = "ranks first, at a gross cost of 500,000 BDT a death averted"
    expect(page.locator("main")).to_contain_text(conclusion)
    assert fits_a_phone(page)
    audit(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    pages = PdfReader(download.value.path()).pages
    text = " ".join(" ".join(each.extract_text() for each in pages).split())
    for words in (conclusion, "Too little life-saving equipment", "Step 5: Recommendation"):
        assert words in text
