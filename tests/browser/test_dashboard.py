from playwright.sync_api import expect

from analysis.sample import generate_sample
from tests.browser.steps import PHONE, fits_a_phone


def test_filter_cross_and_follow_a_cell_without_javascript(new_page, sign_in, analyst):
    page = new_page(java_script_enabled=False)
    sign_in(page, analyst)
    page.goto("/")
    page.get_by_label("From year").fill("2021")
    page.get_by_role("button", name="Show").click()
    page.get_by_role("link", name="Cross-table").click()
    page.get_by_label("Columns").select_option("year")
    page.get_by_role("button", name="Draw the table").click()
    page.get_by_label("To year").fill("2021")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("thead th")).to_have_text(["Type", "2021", "Total"])
    cell = page.locator("tbody td a").first
    shown = cell.inner_text()
    cell.click()
    expect(page.locator("tbody tr")).to_have_count(int(shown))


def test_the_pages_fit_a_phone_and_pass_axe(new_page, sign_in, audit, analyst):
    list(generate_sample(30, seed=1, years=range(2015, 2022)))
    page = new_page(viewport=PHONE)
    sign_in(page, analyst)
    for address in ("/", "/dashboard/risk/", "/dashboard/cross-table/"):
        page.goto(f"{address}?source=sample&source=press")
        for summary in page.get_by_text("Show as a table").all()[:1]:
            summary.click()
        assert fits_a_phone(page)
        audit(page)
    page.goto("/")
    page.get_by_role("link", name="Collision – Accidents: 27").press("Enter")
    expect(page.get_by_role("heading", name="27 accidents")).to_be_visible()


def test_a_wide_table_sorts_and_hides_no_column_on_a_phone(new_page, sign_in, analyst):
    page = new_page(viewport=PHONE)
    sign_in(page, analyst)
    page.goto("/dashboard/years/?source=press&from=2019&to=2022")
    years = page.locator("tbody th")
    expect(years).to_have_text(["2022", "2021", "2020", "2019"])
    page.get_by_role("button", name="Accidents").click()
    expect(years).to_have_text(["2021", "2022", "2020", "2019"])  # 9, 6, 3 and 3 in the press list
    for cell in page.locator("tbody tr").first.locator("td").all():
        box = cell.bounding_box()
        assert box["x"] + box["width"] <= PHONE["width"]
