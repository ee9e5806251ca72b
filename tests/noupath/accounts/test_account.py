from django.contrib.auth.models import Group

from noupath.accounts.models import User
from tests.factories import PASSWORD

NEW = "another long river"
USERS = "/admin/accounts/user/"


def test_a_token_is_shown_once_and_works_until_it_is_revoked(client, client_of, analyst):
    browser = client_of(analyst)
    secret = browser.post("/accounts/", {"name": "Notebook"}).context["secret"]
    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get("/api/v1/accidents/", headers=headers).status_code == 200
    page = browser.get("/accounts/").text
    assert ("Last used on" in page, secret in page) == (True, False)
    browser.post(f"/accounts/tokens/{analyst.api_tokens.get().pk}/revoke/")
    assert client.get("/api/v1/accidents/", headers=headers).status_code == 401


def test_a_new_password_signs_out_only_the_other_browsers(client_of, clerk):
    here, there = client_of(clerk), client_of(clerk)
    typed = {"old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW}
    here.post("/accounts/password/", typed)
    assert User.objects.get(pk=clerk.pk).check_password(NEW)
    assert [browser.get("/accounts/").status_code for browser in (here, there)] == [200, 302]


def test_the_administrators_role_alone_opens_the_admin(client_of, administrator, office):
    for role, status in [("clerk", 403), ("administrator", 200)]:
        typed = {"username": f"new-{role}", "password1": NEW, "password2": NEW, "office": office.pk}
        groups = [Group.objects.get(name=role).pk]
        client_of(administrator).post(f"{USERS}add/", typed | {"groups": groups})
        user = User.objects.get(username=f"new-{role}", office=office)
        assert client_of(user).get("/admin/", follow=True).status_code == status


def test_an_administrator_cannot_shut_themselves_out(client_of, administrator):
    browser = client_of(administrator)
    typed = {"username": "renamed"}  # and neither active nor any role
    browser.post(f"{USERS}{administrator.pk}/change/", typed)
    assert "renamed" in browser.get(USERS).text


def test_an_administrator_unlocks_a_colleague(client, client_of, administrator, clerk):
    def sign_in(password):
        return client.post("/accounts/sign-in/", {"username": "clerk", "password": password})

    assert [sign_in("wrong").status_code for _ in range(5)][-1] == 429
    client_of(administrator).post(USERS, {"action": "unlock", "_selected_action": clerk.pk})
    assert sign_in(PASSWORD).status_code == 302
