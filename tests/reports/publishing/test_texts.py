import pytest
from django.utils import translation

from accidents.duplicates.services import merge
from accidents.selection import Selection
from reports.office import passages
from reports.office.models import Passage
from tests.factories import make_accepted
from tests.markup import parse
from tests.reports.yearly.test_story import short, words

pytestmark = pytest.mark.django_db
TEXTS = "/reports/texts/from=2021&to=2021/"
FOREWORD = f"{TEXTS}foreword/"


def opened(client, address):
    """The hidden answers of a page that has just been opened."""
    inputs = parse(client.get(address)).all("input")
    return {
        i.attributes["name"]: i.attributes["value"]
        for i in inputs
        if i.attributes.get("name") in ("version", "opened_by")
    }


def foreword():
    return Passage.objects.filter(key__startswith="foreword").last()


def test_texts_are_printed_in_their_language_and_a_section_is_left_out(client_of, analyst):
    client, accident = client_of(analyst), make_accepted(deaths=3, narrative="Private")
    for page, answers in {
        "foreword/": {"text": "<b>Our</b> year", "text_bn": "আমাদের বছর"},
        "routes/": {"text": "We will dredge."},
        "others/": {"is_left_out": "on"},
        f"accidents/{accident.pk}/": {"text": "It sank in fog."},
    }.items():
        assert client.post(TEXTS + page, opened(client, TEXTS + page) | answers).status_code == 302
    assert "Left out" in client.get(TEXTS).text
    merge(accident, into=make_accepted(deaths=3), by=None, reason="Twice")

    english = words(short())  # whose sources are named, which does not change the series
    assert all(
        text in english for text in ("<b>Our</b> year", "We will dredge.", "It sank in fog.")
    )
    assert not any(text in english for text in ("Private", "182", "Other counts", "আমাদের"))
    with translation.override("bn"):
        bangla = words(short())
    assert "আমাদের বছর" in bangla
    assert "It sank in fog." in bangla
    assert "Our" not in words(short(Selection(["department"], 2020, 2020)))


def test_two_writers_lose_nothing(client_of, analyst, reviewer):
    first, second = client_of(analyst), client_of(reviewer)
    pages = [opened(client, FOREWORD) for client in (first, second, second)]
    first.post(FOREWORD, pages[0] | {"text": "Mine"})
    second.post(FOREWORD, pages[1] | {"text": "", "text_bn": "আমার"})
    assert (foreword().text, foreword().text_bn) == ("Mine", "আমার")

    clash = second.post(FOREWORD, pages[2] | {"text": "Theirs", "text_bn": ""})

    assert clash.status_code == 409
    assert all(text in clash.text for text in ("Mine", "Theirs", "আমার"))
    assert foreword().text == "Mine"
    second.post(FOREWORD, pages[2] | {"version": 2, "text": "Both", "text_bn": "আমার"})
    assert foreword().text == "Both"
    with pytest.raises(passages.StalePassageError):
        passages.save_passage(foreword().key, by=analyst, version=2, text="Late")


def test_a_correction_after_back_is_saved_and_a_long_text_comes_back(client_of, analyst):
    client = client_of(analyst)
    page = opened(client, FOREWORD)
    for text in ("First", "First", "Second\r\nline"):
        client.post(FOREWORD, page | {"text": text})
    assert (foreword().text, foreword().version) == ("Second\nline", 2)
    refused = client.post(FOREWORD, page | {"text": "x" * 3001})
    assert refused.status_code == 400
    assert "x" * 3001 in refused.text


@pytest.mark.parametrize("page", ["from=2021/", "from=x&to=x/", "from=2021&to=2021/nothing/"])
def test_an_address_of_no_report_is_not_found(client_of, analyst, page):
    assert client_of(analyst).get(f"/reports/texts/{page}").status_code == 404
