"""A real Chromium against a live server. Use `page` with `sign_in`, and `audit` for axe-core."""

import os

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import sync_playwright

from tests.factories import PASSWORD

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
#: No page lives long enough to repay an emulated GPU or an optimising compiler.
THRIFTY = ["--disable-gpu", "--disable-software-rasterizer", "--js-flags=--no-turbofan --no-maglev"]
#: A rule has one impact, so those whose findings would be dropped need not run.
SERIOUS_FINDINGS = """async () => {
    const slight = ({ impact }) => ["minor", "moderate"].includes(impact);
    const rules = Object.fromEntries(
        axe._audit.rules.filter(slight).map(({ id }) => [id, { enabled: false }])
    );
    const { violations } = await axe.run({ rules, resultTypes: ["violations"] });
    return violations
        .filter((violation) => !slight(violation))
        .map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]);
}"""


@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop running in this thread, which Django takes for async code.
        patch.setitem(os.environ, "DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(
            executable_path=chromium,
            args=QUIET + THRIFTY,
            ignore_default_args=["--disable-back-forward-cache"],  # users' browsers have it on
        )


@pytest.fixture
def new_page(browser, live_server):
    """Open a page with its own cookies. A script error or a blocked resource fails the test."""
    contexts, faults = [], []

    def open_page(**options):
        options.setdefault("service_workers", "block")  # `page.route` cannot see past one
        contexts.append(browser.new_context(base_url=live_server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "console",
            lambda note: "Content Security Policy" in note.text and faults.append(note.text),
        )
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in():
    def submit(page, user):
        page.goto("/accounts/sign-in/?next=/accidents/")
        page.fill("[name=username]", user.username)
        page.fill("[name=password]", PASSWORD)
        page.click("main button")
        page.wait_for_url(lambda url: "sign-in" not in url)

    return submit


@pytest.fixture(scope="session")
def audit():
    """Fail on any serious or critical axe-core finding on the page as it stands."""

    def check(page):
        # Sent as a script, axe is compiled once; `page.evaluate` would compile it for every page.
        devtools = page.context.new_cdp_session(page)
        devtools.send("Runtime.evaluate", {"expression": AXE_SCRIPT})
        devtools.detach()
        found = page.evaluate(SERIOUS_FINDINGS)
        assert not found, f"{page.url}: {found}"

    return check
