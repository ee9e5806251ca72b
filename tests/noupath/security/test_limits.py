import pytest

from noupath.security import limits


def test_pages_forbid_inline_and_foreign_content(db, client):
    for path in ("/accounts/sign-in/", "/admin/login/", "/absent/"):
        policy = client.get(path)["Content-Security-Policy"]
        assert policy.startswith("default-src 'self'; img-src 'self' data: blob:;")
        assert "unsafe" not in policy


@pytest.mark.parametrize(
    ("path", "content_type", "megabytes"),
    [
        ("/api/v1/accidents/", "application/json", 10),
        ("/accidents/1/", "multipart/form-data; boundary=x", 64),
        ("/accidents/import/", "multipart/form-data; boundary=x", 128),
    ],
)
def test_a_request_over_the_stated_size_is_refused(path, content_type, megabytes, db, client):
    length = str(megabytes * 2**20 + 1)
    refused = client.generic("POST", path, b"-", content_type, CONTENT_LENGTH=length)
    assert refused.status_code == 413
    assert f"at most {megabytes} MB" in refused.text
    assert limits.size_limit_bytes(path, content_type) == megabytes * 2**20


def test_a_user_over_the_rate_waits_and_nobody_else_does(
    settings, clerk, reviewer, client_of, monkeypatch
):
    settings.REQUESTS_PER_MINUTE = 2
    client = client_of(clerk)
    answers = [client.get("/jobs/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 61

    clerks_cookies, client.cookies = client.cookies, client_of(reviewer).cookies
    assert client.get("/jobs/").status_code == 200

    client.cookies, in_a_minute = clerks_cookies, limits.time.monotonic() + 61
    monkeypatch.setattr(limits.time, "monotonic", lambda: in_a_minute)
    assert client.get("/jobs/").status_code == 200


def test_attempts_to_sign_in_have_a_lower_rate(settings, db, client):
    settings.SIGN_INS_PER_MINUTE = 1
    assert [client.post("/accounts/sign-in/").status_code for _ in range(2)] == [200, 429]
    assert client.get("/accounts/sign-in/").status_code == 200
