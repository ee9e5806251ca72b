from tests.browser.steps import PHONE, fits_a_phone


def test_a_report_is_made_published_and_downloaded(new_page, sign_in, administrator, audit):
    page = new_page(viewport=PHONE)

    def check():
        audit(page)
        assert fits_a_phone(page)

    sign_in(page, administrator)
    page.goto("/reports/?type=fire")
    page.get_by_label("Year", exact=True).fill("2021")
    page.get_by_role("button", name="Make the report").click()
    page.get_by_label("Publish it although").check()
    check()
    page.get_by_role("button", name="Publish", exact=True).click()
    page.get_by_role("heading", name="2021, edition 1").wait_for()
    check()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.suggested_filename == "noupath-2021-type-fire-en-edition-1.pdf"
    page.goto("/reports/")
    check()
