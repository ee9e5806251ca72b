"""Django's own backend is the reference for who holds which permission."""

import pytest
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import AnonymousUser, Group, Permission

from noupath.accounts import roles
from noupath.accounts.backends import Backend
from noupath.accounts.models import User

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("flags", [{}, {"is_active": False}, {"is_superuser": True}], ids=str)
@pytest.mark.parametrize("own", [[], ["publish_editions", "view_statistics", "change_cause"]])
@pytest.mark.parametrize("groups", [[], ["clerk"], ["clerk", "analyst"], ["administrator"]])
def test_permissions_are_those_that_django_would_find(flags, own, groups, reviewer):
    reviewer.user_permissions.set(Permission.objects.filter(codename="delete_user"))  # not theirs
    user = User.objects.create_user("somebody", **flags)
    user.groups.set(Group.objects.get(name=name) for name in groups)
    user.user_permissions.set(Permission.objects.get(codename=name) for name in own)
    expected = ModelBackend().get_all_permissions(User.objects.get(pk=user.pk))
    assert Backend().get_all_permissions(user) == expected


def test_a_request_reads_permissions_once(clerk, django_assert_num_queries):
    user = User.objects.get(pk=clerk.pk)
    with django_assert_num_queries(1):
        assert user.has_perm(roles.FILE_REPORTS)
        assert not user.has_perm(roles.REVIEW_REPORTS)


def test_a_stranger_has_none_and_nobody_has_any_over_one_object(clerk):
    assert Backend().get_all_permissions(AnonymousUser()) == set()
    assert not clerk.has_perm(roles.FILE_REPORTS, clerk)
