from django.contrib.auth.models import Group

from accidents import access
from noupath.accounts.install import install
from noupath.accounts.models import User
from noupath.models import Installed
from tests.factories import file_draft, make_user


def test_a_clerk_who_is_given_an_office_keeps_the_reports_filed_before(office, clerk):
    author = make_user("clerk", "author")
    draft = file_draft(author)
    author.office = office
    assert draft in access.visible_to(author)
    assert access.can_edit(author, draft)
    assert access.sees_personal_details(author, draft)
    assert draft not in access.visible_to(clerk)


def test_the_administrators_group_may_be_renamed(administrator, client_of):
    Group.objects.filter(name="administrator").update(name="প্রশাসক")
    browser, groups = client_of(administrator), [administrator.groups.get().pk]
    answers = {"username": administrator.username, "groups": groups}
    assert browser.post(f"/admin/accounts/user/{administrator.pk}/change/", answers).url
    assert browser.get("/admin/").status_code == 200


def test_an_upgrade_lets_a_renamed_group_back_in_and_gives_it_new_permissions(administrator):
    Group.objects.filter(name="administrator").update(name="Managers")
    User.objects.update(is_staff=False)
    administrator.groups.get().permissions.remove(
        *administrator.groups.get().permissions.filter(codename="view_doubt")
    )
    Installed.objects.filter(key__regex="repair:administrators|view_doubt").delete()
    install()
    user = User.objects.get(pk=administrator.pk)
    assert (user.is_staff, user.has_perm("accidents.view_doubt")) == (True, True)
    assert not Group.objects.filter(name="administrator").exists()
