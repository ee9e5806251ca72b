import pytest


def test_the_audit_finds_what_is_serious_or_critical_and_nothing_slighter(browser, audit):
    page = browser.new_page()
    page.set_content('<html lang="en"><title>No landmark</title><h1>A</h1><h4>Out of order</h4>')
    audit(page)
    page.set_content('<html lang="en"><title>A</title><input><p style="color: #eee">Faint</p>')
    with pytest.raises(AssertionError, match=r"color-contrast.*'label'"):
        audit(page)
