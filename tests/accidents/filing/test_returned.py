from accidents import services
from tests.factories import file_draft, make_user


def test_the_first_page_tells_the_office_of_a_returned_report(
    client_of, clerk, colleague, reviewer
):
    report = file_draft(clerk)
    services.submit_report(report, by=clerk, version=1)
    services.return_report(report, by=reviewer, version=2, reason="Which ghat?")
    first_page = client_of(colleague).get("/")
    assert "1 report was returned for correction." in first_page.text
    assert f"/accidents/{report.pk}/edit/" in first_page.text
    assert report.number not in client_of(make_user("clerk", "elsewhere")).get("/").text
