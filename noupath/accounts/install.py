from django.contrib.auth.models import Group, Permission

from noupath.accounts.administrators import administrators_group
from noupath.accounts.models import User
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
            _group_of(role).permissions.add(*(permissions[name] for name in new))
    if not_yet_installed("repair", ["administrators"], key=str):
        # Release 0.1.0 shut a member out of the admin once their group had another name.
        User.objects.filter(groups=administrators_group()).update(is_staff=True)


def _group_of(role: str) -> Group:
    if role == ADMINISTRATOR:
        return administrators_group()
    return Group.objects.get_or_create(name=role)[0]
