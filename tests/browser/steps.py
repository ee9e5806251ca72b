"""What more than one browser test does or looks for."""

PHONE = {"width": 360, "height": 740}


def fits_a_phone(page):
    """Narrow the page to a phone's screen, and tell whether it needs no scrolling sideways."""
    page.set_viewport_size(PHONE)
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def headline(page, label):
    return page.locator(".block-figures > div", has_text=label).locator(".block-figure-value")


def field(page, path):
    """An input of the model editor."""
    return page.locator(f"[name='v:{path}']")
