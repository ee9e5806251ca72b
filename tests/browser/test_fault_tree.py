from playwright.sync_api import expect


def add(page, what, name, **fields):
    form = page.locator(f"details:has(summary:text-is('Add {what}'))")
    form.locator("summary").click()
    form.get_by_label("Name", exact=True).fill(name)
    if kind := fields.get("kind"):
        form.get_by_label("Kind").select_option(kind)
    else:
        form.get_by_label("Probability").fill(fields["probability"])
    form.get_by_role("button").click()


def test_an_analyst_builds_a_tree_without_javascript_and_reads_its_result(
    new_page, sign_in, analyst
):
    page = new_page(java_script_enabled=False)
    sign_in(page, analyst)
    page.goto("/analysis/")
    page.get_by_role("link", name="New fault tree").click()
    page.get_by_label("Name", exact=True).fill("Fire")
    page.get_by_role("button", name="Start the tree").click()
    add(page, "an event", "Lightning", probability="0.1")
    add(page, "a gate", "Fuel ignites", kind="and")
    add(page, "an event", "Leak", probability="0.2")
    add(page, "an event", "Spark", probability="0.9")

    page.locator("[data-code=SPARK] rect").click(force=True)
    page.get_by_label("Probability").fill("0.5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#top-value")).to_have_text("0.19")  # 1 - 0.9 x (1 - 0.2 x 0.5)

    page.get_by_role("button", name="Run").click()
    expect(page.locator(".block-figure-value")).to_have_text(["0.19", "2"])
    expect(page.get_by_role("rowheader", name="Leak (LEAK) & Spark (SPARK)")).to_be_visible()


def test_on_a_phone_the_editor_keeps_the_chosen_event_in_sight(new_page, sign_in, analyst, audit):
    page = new_page(viewport={"width": 360, "height": 900})
    sign_in(page, analyst)
    page.goto("/analysis/fault-tree/collision/editor/?node=AMF")
    page.locator(".tree-canvas .block-scroll").evaluate("pane => pane.scrollIntoView()")
    expect(page.locator("[data-code=AMF]")).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    audit(page)
