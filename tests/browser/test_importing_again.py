from playwright.sync_api import expect

from tests.browser.steps import PHONE, fits_a_phone
from tests.registers import imported, run_import

FIRST = """Sl no,Date,Vessel,Place,Type,Deaths
1,14/5/1984,MV Sagar,Tajumuddin,Capsize,60
2,15/6/1985,MV Uttara,Aricha,Fire,2
3,16/7/1987,MV Himu,Mawa,Collision,3
"""


def test_a_reviewer_answers_a_question_and_vouches_for_the_source(
    new_page, sign_in, audit, reviewer, tmp_path
):
    run_import(FIRST)
    second = FIRST.replace("14/5", "24/5").replace(",60", ",65").replace("Fire,2", "Fire,4")
    (path := tmp_path / "old.csv").write_text(second)
    sign_in(page := new_page(viewport=PHONE), reviewer)
    page.goto("/accidents/import/")
    page.get_by_label("File", exact=True).set_input_files(path)
    page.get_by_label("Source", exact=True).select_option("old")
    page.get_by_role("button", name="Upload and check").click()
    page.get_by_role("link", name="3. Preview").click()

    page.get_by_label("The same accident as old/1").check()
    assert fits_a_phone(page)
    audit(page)
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_text("Deaths: 60 → 65")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()

    page.get_by_label("Yes: the source is verified").check()
    page.get_by_label("For which years").fill("1984-1987")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("has no accident in them: 1986")).to_be_visible()
    assert fits_a_phone(page)
    audit(page)
    assert imported().values_list("day", "deaths", "source__is_verified")[0] == (24, 65, True)
