from playwright.sync_api import expect

from tests.analysis.engines.traffic.records import GATE, marine_cadastre, river
from tests.browser.steps import field, fits_a_phone, headline


def test_an_angle_out_of_range_is_named_and_a_mended_crossing_is_drawn(
    page, sign_in, analyst, audit
):
    sign_in(page, analyst)
    page.goto("/analysis/models/bali-crossing/edit/")
    field(page, "crossings.0.angle_deg").fill("175")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("alert")).to_contain_text("at most 170")
    expect(field(page, "crossings.0.angle_deg")).to_have_attribute("aria-invalid", "true")

    field(page, "crossings.0.angle_deg").fill("42°")
    field(page, "traffic.0.ships_a_year").fill("660")
    page.get_by_role("button", name="Save and run").click()
    # Ten times the example's 0.0711821.
    expect(headline(page, "candidates a year")).to_have_text("0.71182")
    expect(page.get_by_role("img", name="on the waterway")).to_contain_text("Mid-strait")
    audit(page)


def test_a_wrong_unit_is_named_and_a_sinking_model_is_ranked(page, sign_in, analyst):
    sign_in(page, analyst)
    page.goto("/analysis/models/madura-pair/edit/")
    field(page, "fairway_length_m").fill("20 km")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("alert")).to_contain_text("is not in this field's unit")

    field(page, "fairway_length_m").fill("20000")
    page.get_by_role("button", name="Save and run").click()
    # Half the example's 1.087e-4, which takes it down a rank.
    expect(headline(page, "Sinkings a year")).to_have_text("5.44×10⁻⁵")
    expect(headline(page, "Frequency rank")).to_have_text("2")


def test_an_uploaded_record_becomes_a_collision_model_in_one_click(page, sign_in, analyst, audit):
    sign_in(page, analyst)
    page.goto("/analysis/new/ais-traffic/")
    page.get_by_label("Name", exact=True).fill("Meghna")
    page.get_by_role("button", name="Add a row").click()
    for name, value in GATE.items():
        field(page, f"gates.0.{name}").fill(str(value))
    record = {"name": "ais.csv", "mimeType": "text/csv", "buffer": marine_cadastre(river())}
    page.get_by_role("button", name="AIS record").set_input_files(record)
    page.get_by_role("button", name="Save and run").click()
    expect(headline(page, "Passages counted")).to_have_text("11", timeout=30_000)
    assert fits_a_phone(page)
    audit(page)

    page.get_by_role("button", name="Predict collisions from this traffic").click()
    expect(page.get_by_role("heading", name="Meghna: collisions")).to_be_visible()
    expect(page.get_by_role("row", name="Passenger, 50-100 m + Cargo").first).to_be_visible()
