from tests.accidents.filing.pages import Tab
from tests.accidents.test_admin import address, as_shown
from tests.factories import make_accepted


def test_form_api_and_admin_each_leave_who_why_and_what_in_the_history(
    client_of, api_of, reviewer, administrator
):
    accident, browser = make_accepted(deaths=1), client_of(administrator)
    Tab(client_of(reviewer), "section", accident, "toll").send(deaths="2", reason="By form")
    change = {"version": 2, "deaths": 3, "reason": "By API"}
    api_of(reviewer).patch(f"/api/v1/accidents/{accident.pk}/", change)
    shown = as_shown(browser, address(accident))
    browser.post(address(accident), shown | {"deaths": 4, "reason": "By admin"})

    entries = browser.get(f"/accidents/{accident.pk}/history/").context["entries"]
    assert [
        (entry.by, entry.reason, change.label, change.before, change.after)
        for entry in entries[:3]
        for row in entry.rows
        for change in row.changes
    ] == [
        ("administrator", "By admin", "Deaths", "3", "4"),
        ("reviewer", "By API", "Deaths", "2", "3"),
        ("reviewer", "By form", "Deaths", "1", "2"),
    ]
