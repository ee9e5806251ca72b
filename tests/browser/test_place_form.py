from playwright.sync_api import expect

from accidents.models import InvolvedVessel
from tests.browser.steps import PHONE, fits_a_phone
from tests.factories import file_draft


def test_a_place_is_suggested_and_chosen_by_keyboard(new_page, sign_in, audit, clerk):
    draft, page = file_draft(clerk), new_page(viewport=PHONE)
    sign_in(page, clerk)
    page.goto(f"/accidents/{draft.pk}/edit/place/")
    page.fill("[name=place]", "Meghna river near Monpu")
    expect(page.locator("#places li").first).to_have_text("Monpura, Bhola")
    audit(page)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("[name=upazila] :checked")).to_have_text("Monpura")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    draft.refresh_from_db()
    assert draft.place == "Meghna river near Monpura, Bhola"
    assert (draft.district.slug, draft.named_river.slug) == ("bhola", "meghna")


def test_an_unbroken_name_does_not_widen_a_phones_page(new_page, sign_in, clerk):
    long = "W" * 90
    vessel = InvolvedVessel(name=long, registration_number="1" * 40)
    draft, page = file_draft(clerk, place=long, parts=[vessel]), new_page(viewport=PHONE)
    sign_in(page, clerk)
    one = draft.get_absolute_url()
    for address in (
        *("/accidents/new/", "/accidents/", "/vessels/", vessel.vessel.get_absolute_url()),
        *(one, f"{one}history/", f"{one}edit/", f"{one}edit/vessels/"),
    ):
        assert page.goto(address).ok
        assert fits_a_phone(page), address
