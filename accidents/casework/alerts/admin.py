from django.conf import settings
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accidents.casework.alerts.models import Alert, Recipient


@admin.register(Recipient)
class RecipientAdmin(admin.ModelAdmin[Recipient]):
    list_display = ["user", "user__email", "of_notices", "of_returns", "of_deadlines", "language"]
    list_select_related = ["user"]

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, object] | None = None
    ) -> HttpResponse:
        if not settings.SENDS_MAIL and request.method == "GET":
            messages.warning(request, _("No mail server is set, so Noupath sends no e-mail."))
        return super().changelist_view(request, extra_context)


@admin.register(Alert)
class AlertAdmin(admin.ModelAdmin[Alert]):
    list_display = ["__str__", "user", "created_at", "sent_at", "tries", "next_try_at", "failure"]
    list_filter = ["kind", ("sent_at", admin.EmptyFieldListFilter)]
    list_select_related = ["user", "accident__source"]
    exclude = ["accident"]
    actions = None  # a deleted message would be sent again

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Alert | None = None) -> bool:
        return False
