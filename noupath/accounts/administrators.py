"""Who the administrators are, whatever their group has been renamed to."""

from django.contrib.auth.models import Group
from django.db.models import Count

from noupath.accounts.roles import ADMINISTRATOR


def administrators_group() -> Group:
    """The group of that name, or else the most powerful of those that can change users."""
    if group := Group.objects.filter(name=ADMINISTRATOR).first():
        return group
    able = Group.objects.filter(
        permissions__codename="change_user", permissions__content_type__app_label="accounts"
    )
    by_power = Group.objects.filter(pk__in=able).annotate(held=Count("permissions"))
    return by_power.order_by("-held", "pk").first() or Group.objects.create(name=ADMINISTRATOR)
