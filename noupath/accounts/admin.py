from typing import Any

from axes.utils import reset as forget_failures
from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.admin import TOTPDevice

from noupath.accounts import two_step
from noupath.accounts.administrators import administrators_group
from noupath.accounts.models import ApiToken, Office, User
from noupath.accounts.views.signing_in import admin_sign_in

# Its pages would show an administrator everybody's secret keys.
admin.site.unregister(TOTPDevice)
admin.site.login = admin_sign_in  # type: ignore[assignment,method-assign]

_WORK: Any = (_("Role and office"), {"fields": ["groups", "office"]})
_PERSON: Any = (_("Person"), {"fields": ["first_name", "last_name", "email"]})


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin[User]):
    list_display = ["username", "__str__", "role_names", "office", "is_enrolled", "is_active"]
    list_filter = ["groups", "office", "is_active"]
    list_select_related = ["office"]
    actions = ["unlock", "turn_off_two_step"]
    filter_horizontal = ["user_permissions"]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2"]}), _PERSON, _WORK]
    fieldsets = [
        (None, {"fields": ["username", "password", "is_active", "last_login"]}),
        _PERSON,
        _WORK,
        (
            _("Further permissions"),
            {"fields": ["is_superuser", "user_permissions"], "classes": ["collapse"]},
        ),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        enrolled = Exists(TOTPDevice.objects.filter(user=OuterRef("pk"), confirmed=True))
        return super().get_queryset(request).prefetch_related("groups").annotate(enrolled=enrolled)

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        # Nobody can shut themselves out, so one administrator always remains.
        own = ["is_active", "is_superuser"] if obj == request.user else []
        return ["last_login", *own]

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name != "groups":
            return super().formfield_for_manytomany(db_field, request, **kwargs)
        return db_field.formfield(
            label=_("Roles"),
            help_text=_(
                "A clerk files reports, a reviewer accepts them, an analyst studies them without "
                "personal details, and an administrator does everything."
            ),
            widget=forms.CheckboxSelectMultiple,
        )

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        user = form.instance
        administrators = user.groups.filter(pk=administrators_group().pk)
        own_role = list(administrators.all())
        super().save_related(request, form, formsets, change)
        if user == request.user and own_role and own_role[0] not in form.cleaned_data["groups"]:
            user.groups.add(*own_role)
            message = gettext("You are still an administrator: only another can end that.")
            self.message_user(request, message, "warning")
        # The role alone decides who gets into these pages.
        user.is_staff = user.is_superuser or administrators.exists()
        user.save(update_fields=["is_staff"])

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False  # history names its authors; untick "active" instead

    @admin.display(description=_("Roles"))
    def role_names(self, user: User) -> str:
        return ", ".join(user.role_names())

    @admin.display(description=_("Two-step sign-in"), boolean=True)
    def is_enrolled(self, user: Any) -> bool:
        return bool(user.enrolled)

    @admin.action(description=_("Unlock after wrong passwords"), permissions=["change"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            forget_failures(username=user.username)
        self.message_user(request, gettext("They can try again now."))

    @admin.action(description=_("Turn off two-step sign-in"), permissions=["change"])
    def turn_off_two_step(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            two_step.turn_off(user)
            self.log_change(request, user, "Turned off two-step sign-in.")
        self.message_user(request, gettext("They can sign in with their password alone."))


@admin.register(Office)
class OfficeAdmin(admin.ModelAdmin[Office]):
    list_display = ["name", "name_bn", "user_count", "allows_self_review"]
    search_fields = ["name", "name_bn"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Office]:
        return super().get_queryset(request).annotate(users=Count("user")).order_by("name")

    @admin.display(description=_("users"), ordering="users")
    def user_count(self, office: Any) -> int:
        return int(office.users)


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin[ApiToken]):
    """Administrators see and revoke tokens. Only its owner makes one."""

    list_display = ["name", "user", "prefix", "created_at", "last_used_on"]
    fields = ["name", "user", "prefix", "created_at", "last_used_on"]
    list_select_related = ["user"]
    search_fields = ["name", "prefix", "user__username"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: ApiToken | None = None) -> bool:
        return False
