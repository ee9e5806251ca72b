import pytest

from accidents import services
from accidents.dates import PartialDate
from accidents.models import Accident
from tests.factories import file_draft, make_user

NOTICE = {"date": "০৩/০৪/২০২১", "place": "সদরঘাট", "type": "collision"}


def filed():
    return Accident.objects.filter(source__slug="department")


def test_three_answers_file_a_numbered_draft_of_the_clerks_office(tab, office):
    response = tab("new").send(**NOTICE)
    accident = filed().get()
    assert response.url == f"/accidents/{accident.pk}/edit/"
    assert (accident.date, accident.place) == (PartialDate(2021, 4, 3), "সদরঘাট")
    assert (accident.status, accident.office, accident.number[4:]) == ("draft", office, "-0001")


def test_a_notice_sent_twice_is_filed_once(tab):
    page = tab("new")
    notice = NOTICE | {"narrative": " One line.\r\nAnother. "}
    assert page.send(**notice).url == page.send(**notice).url
    assert filed().count() == 1


def test_typing_over_a_filed_notice_asks_before_filing_a_second(tab):
    page = tab("new")
    page.send(**NOTICE)
    page.send(**NOTICE | {"place": "Aricha"})
    assert f"already filed report {filed().get().number}" in page.errors["__all__"]
    page.send()
    assert {accident.place for accident in filed()} == {"সদরঘাট", "Aricha"}


def test_the_same_answers_on_a_new_page_are_filed_only_after_asking(tab):
    tab("new").send(**NOTICE)
    page = tab("new")
    page.send(**NOTICE)
    assert f"already filed report {filed().get().number}" in page.errors["__all__"]
    assert page.send().url == page.send().url
    assert filed().count() == 2


@pytest.mark.parametrize(
    ("date", "complaint"),
    [("31/02/2021", "not in the calendar"), ("1/1/2099", "future"), ("", "at least the year")],
)
def test_an_impossible_date_is_refused_beside_its_box_and_the_rest_stays(tab, date, complaint):
    page = tab("new")
    response = page.send(**NOTICE | {"date": date, "narrative": "<b>Fog</b>"})
    assert list(page.errors) == ["date"]
    assert complaint in page.errors["date"]
    assert "&lt;b&gt;Fog&lt;/b&gt;" in response.text
    assert not filed().exists()


def test_the_offices_returned_reports_come_before_its_drafts(tab, clerk, reviewer):
    returned, draft = file_draft(clerk), file_draft(clerk)
    file_draft(make_user("clerk", "elsewhere"))
    services.submit_report(returned, by=clerk, version=1)
    services.return_report(returned, by=reviewer, version=2, reason="Which ghat?")
    assert tab("new").response.context["unfinished"] == [returned, draft]


def test_the_error_summary_puts_no_colon_after_a_question(tab):
    page = tab("new").send(**NOTICE | {"date": "31/2/2021", "place": ""}).text
    assert "Where did it happen? Say where it happened." in page
    assert "Date of the accident: “31/2/2021”" in page
