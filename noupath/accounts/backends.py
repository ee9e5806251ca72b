from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.db import connection

PATH = "noupath.accounts.backends.Backend"

_PERMISSIONS = """
    SELECT type.app_label || '.' || permission.codename
    FROM auth_permission permission
    JOIN django_content_type type ON type.id = permission.content_type_id
    WHERE permission.id IN (
        SELECT permission_id FROM accounts_user_user_permissions WHERE user_id = %(user)s
        UNION
        SELECT permission_id FROM auth_group_permissions
        JOIN accounts_user_groups USING (group_id) WHERE user_id = %(user)s
    )
"""


class Backend(ModelBackend):
    """Every request asks for permissions. Django's two queries take a tenth of a page's time."""

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        if obj is not None or not user_obj.is_active or user_obj.is_superuser:
            return super().get_all_permissions(user_obj, obj)
        if not hasattr(user_obj, "_perm_cache"):
            with connection.cursor() as cursor:
                cursor.execute(_PERMISSIONS, {"user": user_obj.pk})
                user_obj._perm_cache = {name for (name,) in cursor}
        permissions: set[str] = user_obj._perm_cache
        return permissions
