import base64
import hmac
import time
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F
from django.test import Client

from tests.factories import PASSWORD

SIGN_IN, TWO_STEP = "/accounts/sign-in/", "/accounts/two-step/"
DOORS = ["/accidents/", "/admin/", "/api/v1/accidents/"]


def sign_in(client, user, password=PASSWORD, **more):
    return client.post(SIGN_IN, {"username": user.username, "password": password, **more})


def code(key, steps_ahead=0):
    """RFC 6238, as a phone would work it out from the key on the page."""
    counter = int(time.time()) // 30 + steps_ahead
    digest = hmac.digest(base64.b32decode(key.replace(" ", "")), counter.to_bytes(8), "sha1")
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def open_doors(client):
    return [door for door in DOORS if client.get(door).status_code == 200]


@pytest.fixture
def enrol(client_of, administrator):
    def with_phone():
        browser = client_of(administrator)
        key = browser.get(TWO_STEP).context["key"]
        typed = {"password": PASSWORD, "code": code(key)}
        assert browser.post(TWO_STEP, typed).status_code == 302
        return browser, key, typed

    return with_phone


def test_five_wrong_passwords_lock_one_name_for_a_quarter_of_an_hour(client, clerk, reviewer):
    assert [sign_in(client, clerk, "wrong").status_code for _ in range(5)] == [200] * 4 + [429]
    assert "15 minutes" in sign_in(client, clerk).text
    assert sign_in(Client(), reviewer).status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(client, clerk).status_code == 302


def test_once_enrolled_no_door_opens_without_a_code(client, administrator, enrol):
    _browser, key, _typed = enrol()
    credentials = {"username": administrator.username, "password": PASSWORD}
    assert client.post("/admin/login/", credentials)["Location"].startswith(SIGN_IN)
    assert "Type your code" in sign_in(client, administrator, next="/admin/").text
    assert open_doors(client) == []
    assert client.post(SIGN_IN, {"code": code(key, 1), "next": "/admin/"})["Location"] == "/admin/"
    assert open_doors(client) == DOORS


def test_a_code_is_no_use_without_the_password_or_a_second_time(client, administrator, enrol):
    _browser, key, typed = enrol()
    client.post(SIGN_IN, {"code": code(key, 1)})
    sign_in(client, administrator)
    assert "has been used" in client.post(SIGN_IN, {"code": typed["code"]}).text
    assert open_doors(client) == []


def test_wrong_codes_bring_a_wait_that_even_the_right_code_must_keep(
    client, administrator, enrol, settings
):
    settings.OTP_TOTP_THROTTLE_FACTOR = 60
    _browser, key, _typed = enrol()
    sign_in(client, administrator)
    client.post(SIGN_IN, {"code": "x"})
    assert "Too many wrong codes" in client.post(SIGN_IN, {"code": code(key, 1)}).text


def test_enrolling_signs_out_the_other_browsers(client_of, administrator, enrol):
    other = client_of(administrator)
    seen_elsewhere = other.get(TWO_STEP).context["key"]
    browser, key, _typed = enrol()
    assert (open_doors(browser), open_doors(other)) == (DOORS, [])
    assert key != seen_elsewhere


def test_turning_it_off_takes_the_password_and_the_button(client, administrator, enrol):
    browser, _key, typed = enrol()
    browser.post(TWO_STEP, typed)
    browser.post(TWO_STEP, {"password": "wrong", "off": ""})
    assert sign_in(client, administrator).status_code == 200
    browser.post(TWO_STEP, {"password": PASSWORD, "off": ""})
    assert sign_in(client, administrator).status_code == 302


def test_the_last_administrator_is_let_back_in_by_a_command(client, administrator, enrol):
    enrol()
    for _ in range(5):
        sign_in(client, administrator, "wrong")
    call_command("unlock", administrator.username, "--lost-phone")
    sign_in(client, administrator)
    assert open_doors(client) == DOORS
