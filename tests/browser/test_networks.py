from playwright.sync_api import expect

from tests.browser.steps import fits_a_phone


def test_an_analyst_mends_a_table_and_sets_evidence(page, sign_in, analyst, audit):
    sign_in(page, analyst)
    page.goto("/analysis/bayesian-network/bali-network/nodes/")
    page.get_by_role("group", name="The network").get_by_role("link", name="Visibility").click()
    page.get_by_label("poor, given Weather rain").fill("0.5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".probabilities")).to_contain_text("This row sums to 1.2, not 1.")
    assert fits_a_phone(page)
    audit(page)
    page.get_by_label("good, given Weather rain").fill("")
    page.get_by_role("button", name="Save").click()

    page.get_by_role("link", name="Evidence").click()
    page.get_by_role("combobox", name="Visibility").select_option("poor")
    page.get_by_role("button", name="Show").click()
    figure = page.locator(".block-figures > div", has_text="Probability of the evidence")
    expect(figure).to_contain_text("0.1795")  # 0.358904 × 0.5
    assert fits_a_phone(page)
    audit(page)


def test_the_token_game_is_played_to_a_collision_without_javascript(new_page, sign_in, analyst):
    page = new_page(java_script_enabled=False)
    sign_in(page, analyst)
    page.goto("/analysis/petri-net/watch-officer-net/game/")
    page.get_by_role("group", name="The net").get_by_role("link", name="Unsafe course").click()
    moves = page.locator(".moves")
    for name in [
        "Officer goes on",
        "Not seen",
        "Unable to avoid",
        "does not avoid",
        "Ships collide",
    ]:
        moves.get_by_role("link", name=name).click()
    expect(page.get_by_role("status")).to_have_text("The goal is reached: Collision.")
    page.get_by_role("link", name="Step back").click()
    expect(moves.get_by_role("link")).to_have_text(["Ships collide 1"])
