import re

import pytest
from django.utils import translation

from accidents.models import InvolvedVessel, Person
from noupath.digits import html_in_local_digits, in_local_digits
from tests.factories import file_draft
from tests.markup import parse


@pytest.fixture
def _in_bangla():
    with translation.override("bn"):
        yield


@pytest.mark.usefixtures("_in_bangla")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9টি অংশের 1টি", "৯টি অংশের ১টি"),
        ("4 এপ্রিল 2021, 14:30", "৪ এপ্রিল ২০২১, ১৪:৩০"),
        ("03/04/2021 1981-2018 2020-21", "০৩/০৪/২০২১ ১৯৮১-২০১৮ ২০২০-২১"),
        ("0.0012345 এবং 1,234", "০.০০১২৩৪৫ এবং ১,২৩৪"),
        ("Karim 4 এপ্রিল 2021 তারিখে", "Karim ৪ এপ্রিল ২০২১ তারিখে"),
        ("23° 13.6′ N (23.2275)", "২৩° ১৩.৬′ N (২৩.২২৭৫)"),
        ("প্রতিবেদন 2026-0042: 3 জন", "প্রতিবেদন 2026-0042: ৩ জন"),
        ("PDF 3টি", "PDF ৩টি"),
    ],
)
def test_numbers_and_dates_get_bangla_digits(text, expected):
    assert in_local_digits(text) == expected


@pytest.mark.usefixtures("_in_bangla")
@pytest.mark.parametrize(
    "identifier",
    [
        *("2026-0042", "M-12345", "এম-1234", "MV Sundarban 10", "01711-123456", "+8801711123456"),
        *("2018-register.xlsx", "#344", "F01", "“31/2/2021”", "9f86d081", "BD10090065"),
    ],
)
def test_identifiers_keep_their_digits(identifier):
    assert in_local_digits(f"এই {identifier} দেখুন") == f"এই {identifier} দেখুন"


def test_english_is_left_alone():
    assert in_local_digits("9 of 12") == "9 of 12"


@pytest.mark.usefixtures("_in_bangla")
def test_markup_and_what_people_typed_are_left_alone():
    kept = (
        '<input value="1"><textarea>2</textarea><option>3</option>&#39;'
        '<div translate="no"><div>4</div>5</div><p class="lead prose">6</p>'
    )
    assert html_in_local_digits(f'{kept}<a href="/7/">7</a>') == f'{kept}<a href="/7/">৭</a>'


def test_a_clerks_bangla_pages_have_latin_digits_only_in_identifiers(client_of, clerk):
    vessel = InvolvedVessel(name="ক", registration_number="54321", length_m=31.5)
    draft = file_draft(clerk, deaths=12, parts=[vessel, Person(outcome="dead")])
    client = client_of(clerk)
    client.cookies["django_language"] = "bn"
    one = f"/accidents/{draft.pk}/"
    for address in ("/accidents/", "/accidents/new/", one, f"{one}edit/", f"{one}check/"):
        text = parse(client.get(address)).text
        assert set(re.findall("[0-9][0-9-]*", text)) <= {draft.number, "54321"}, address
    assert "54321" in text
