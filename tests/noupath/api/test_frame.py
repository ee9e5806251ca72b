from hashlib import sha256

from django.core.management import call_command

from noupath.accounts.models import ApiToken
from noupath.accounts.tokens import create_token


def test_a_stranger_gets_401_in_json_and_no_redirect(client, db):
    response = client.get("/api/v1/accidents/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert response.json()["code"] == "not_authenticated"


def test_a_token_is_stored_only_as_its_hash(clerk):
    secret = create_token(clerk, "script")
    [stored] = ApiToken.objects.values()
    assert stored["sha256"] == sha256(secret.encode()).hexdigest()
    assert secret[10:] not in str(stored)


def test_a_token_stops_working_with_its_user(clerk, api_of):
    api = api_of(clerk)
    assert api.get("/api/schema/").status_code == 200
    clerk.is_active = False
    clerk.save()
    assert api.get("/api/schema/").status_code == 401


def test_an_address_without_its_slash_is_not_redirected(clerk, api_of):
    response = api_of(clerk).post("/api/v1/accidents", {})
    assert (response.status_code, response.json()["code"]) == (404, "not_found")


def test_the_schema_is_valid_and_has_no_warnings(db, tmp_path):
    file = tmp_path / "schema.yaml"
    call_command("spectacular", "--validate", "--fail-on-warn", file=str(file))
    assert "openapi: 3" in file.read_text()
