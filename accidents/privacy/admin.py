from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from accidents.privacy.models import Access

admin.site.index_template = "privacy/admin_index.html"


@admin.register(Access)
class AccessAdmin(admin.ModelAdmin[Access]):
    list_display = ["at", "user", "kind", "address"]
    list_display_links = None
    list_filter = ["kind", "at", "user"]
    list_select_related = ["user"]
    search_fields = ["address"]
    show_full_result_count = False

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
