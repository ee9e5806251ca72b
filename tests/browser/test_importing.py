from playwright.sync_api import expect

from tests.browser.steps import PHONE, fits_a_phone
from tests.registers import as_csv, imported

ROWS = [
    ["Accidents of 1997"],
    ["Sl no", "Date", "Craft", "Length (ft)", "¯’vb", "District", "Reason", "Loss of lives"],
    [1, "7/11/1997", "MV Alpha", 100, "m`iNvU", "Chandpuur", "Collision", "200+"],
    [2, "08.11.97", "MV Alpha", 90, "m`iNvU", "Dacca", "Went down in a gale", "about 200"],
    [3, "Dec 1997", "MV Gamma", 80, "‡gNbv b`x", "Barisal", "Nor'wester", "many"],
]


def test_a_clerk_imports_and_exports_on_a_phone(new_page, sign_in, audit, clerk, tmp_path):
    page = new_page(viewport=PHONE)

    def look(heading):
        expect(page.locator("h1")).to_have_text(heading)
        assert fits_a_phone(page)
        audit(page)

    sign_in(page, clerk)
    page.goto("/accidents/import/")
    look("Import a register")
    (path := tmp_path / "old.csv").write_text(as_csv(ROWS), "utf-8")
    page.get_by_label("File", exact=True).set_input_files(path)
    page.get_by_label("Name of the new source").fill("Old")
    page.get_by_role("button", name="Upload and check").click()

    look("Check the columns")
    expect(page.get_by_label("Convert from Bijoy: সদরঘাট")).to_be_checked()
    page.get_by_label("Craft").select_option("vessel1_name")
    page.get_by_role("button", name="Continue").click()

    look("Check the values")
    page.get_by_label("It means Chandpur").check()
    page.get_by_role("button", name="Continue").click()

    look("Preview the import")
    page.get_by_label("Leave out the rows with errors").check()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The file was imported")).to_be_visible()
    assert imported().values_list("place", "district__slug").first() == ("সদরঘাট", "chandpur")

    page.get_by_role("link", name="See the accidents").click()
    page.get_by_role("link", name="Export this list").click()
    look("Export accidents")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.path().read_text("utf-8").count("MV Alpha") == 2
