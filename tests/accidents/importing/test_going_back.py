"""The import pages after Back, beside a second user, and when a sign-in ends."""

from accidents.importing.models import Import
from accidents.models import Source
from noupath.accounts import backends
from tests.accidents.importing.test_pages import submit, upload, word
from tests.registers import run_import
from tests.saving import ticket_of

FILE = b"Date,Vessel,Type\n1/1/1990,A,Aaa odd\n1/1/1991,B,Bbb odd\n1/1/1992,C,Fire\n"


def test_an_answer_sent_after_back_stays_with_its_word(clerk, client_of):
    browser = client_of(clerk)
    values = submit(browser, upload(browser, FILE))
    first, second = word(values, "Aaa odd"), word(values, "Bbb odd")
    submit(browser, values, {first: "grounding"})
    submit(browser, values, {first: "grounding", second: "sinking"})
    [meanings] = Import.objects.get().mapping["values"].values()
    assert meanings == {"Aaa odd": "grounding", "Bbb odd": "sinking"}


def test_answers_about_other_columns_are_not_applied(clerk, client_of):
    browser = client_of(clerk)
    columns = upload(browser, b"Year,Deaths,Place\n" + FILE)
    row = 1 if "Vessel" in columns.context["form"]["target-1"].label else 2
    submit(browser, columns, {"header_row": row})
    mapping = Import.objects.get().mapping
    assert "other columns than that page showed" in submit(browser, columns).text
    assert Import.objects.get().mapping == mapping


def test_matched_words_come_back_after_a_sign_in_has_ended(clerk, client_of):
    browser = client_of(clerk)
    values = submit(browser, upload(browser, FILE))
    address, name = values.request["PATH_INFO"], word(values, "Aaa odd")
    browser.logout()
    assert "ended=1" in browser.post(address, ticket_of(values) | {name: "grounding"}).url
    browser.force_login(clerk, backend=backends.PATH)
    form = browser.get(address).context["form"]
    assert (form[name].value(), form[word(values, "Fire")].value()) == ("grounding", "fire")
    assert not Import.objects.get().mapping.get("values")


def test_an_old_last_step_keeps_what_a_colleague_has_said_since(reviewer, client_of):
    address = f"{run_import(FILE, by=reviewer).batch.get_absolute_url()}source/"
    shown = {"initial-is_verified": "no", "is_verified": "no", "initial-covers": "", "covers": ""}
    client_of(reviewer).post(address, shown | {"covers": "1990-1992"})
    client_of(reviewer).post(address, shown | {"is_verified": "yes"})
    client_of(reviewer).post(address, shown)
    assert Source.objects.values_list("is_verified", "first_year").get(slug="old") == (True, 1990)


def test_a_step_sent_after_the_import_is_said_to_be_too_late(clerk, client_of):
    browser = client_of(clerk)
    values = submit(browser, upload(browser, FILE))
    submit(browser, submit(browser, values))
    late = submit(browser, values, {word(values, "Aaa odd"): "grounding"})
    assert "This file has been imported already" in late.text
