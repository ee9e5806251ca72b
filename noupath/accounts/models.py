from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from noupath.models import Named
from noupath.privacy import public

_ROLE_NAMES = {
    "clerk": _("Clerk"),
    "reviewer": _("Reviewer"),
    "analyst": _("Analyst"),
    "administrator": _("Administrator"),
}


class Office(Named):
    allows_self_review = models.BooleanField(
        _("reviewers may accept their own reports"),
        default=False,
        help_text=_("For an office of one person."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("office")
        verbose_name_plural = _("offices")
        constraints = [models.UniqueConstraint(fields=["name"], name="office_name_unique")]


class User(AbstractUser):
    office = models.ForeignKey(
        Office,
        models.PROTECT,
        verbose_name=_("office"),
        null=True,
        blank=True,
        help_text=_("A clerk sees the reports of this office."),
    )

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")
        permissions = [
            ("file_reports", "Can file reports"),
            ("review_reports", "Can review every office's reports"),
            ("view_register", "Can read every accepted report"),
            ("view_personal_details", "Can see personal details"),
            ("import_registers", "Can import registers"),
            ("view_statistics", "Can see statistics and yearly reports"),
            ("use_models", "Can edit and run risk models"),
            ("publish_editions", "Can publish editions of the yearly report"),
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def role_names(self) -> list[str]:
        return [str(_ROLE_NAMES.get(group.name, group.name)) for group in self.groups.all()]


# Django defines these. They describe the staff, whose names the history has to keep.
for _field in User._meta.fields:
    if _field.name in ("password", "username", "first_name", "last_name", "email"):
        public(_field)


class ApiToken(models.Model):
    """A script's key to the API, with its owner's permissions. Only its hash is stored."""

    user = models.ForeignKey(User, models.CASCADE, "api_tokens", verbose_name=_("user"))
    name = public(models.CharField(_("name"), max_length=100))
    #: The first characters, by which its owner can tell it from the others.
    prefix = public(models.CharField(_("begins with"), max_length=12, editable=False))
    sha256 = public(models.CharField(max_length=64, unique=True, editable=False))
    created_at = models.DateTimeField(_("made"), auto_now_add=True)
    last_used_on = models.DateField(_("last used"), null=True, blank=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name
