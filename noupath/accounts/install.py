from django.contrib.auth.models import Group, Permission

from noupath.accounts.roles import ADMINISTRATOR, ROLES
from noupath.installation import not_yet_installed


def install() -> None:
    """Make the roles. A permission that an administrator took from one is not given back."""
    permissions = {
        f"{permission.content_type.app_label}.{permission.codename}": permission
        for permission in Permission.objects.select_related("content_type")
    }
    for role, names in {**ROLES, ADMINISTRATOR: set(permissions)}.items():
        if new := not_yet_installed(f"role:{role}", names, key=str):
            group, _ = Group.objects.get_or_create(name=role)
            group.permissions.add(*(permissions[name] for name in new))
