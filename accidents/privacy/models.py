from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from noupath.privacy import erasable, public

ERASE_PERSONAL_DETAILS = "privacy.erase_personal_details"


class Access(models.Model):
    """One export, or one answer that could hold personal details. It holds none itself."""

    class Kind(models.TextChoices):
        VIEW = "view", _("Viewed personal details")
        EXPORT = "export", _("Exported")
        SEARCH = "search", _("Searched for a person")

    at = models.DateTimeField(_("time"), default=timezone.now)
    #: NULL where a command did it.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("user"), null=True
    )
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    address = erasable(models.TextField(_("page or command")))

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("access")
        verbose_name_plural = _("access log")
        default_permissions = ["view"]
        permissions = [("erase_personal_details", "Can erase a person's details")]

    def __str__(self) -> str:
        return self.address


class ErasedDetail(models.Model):
    """The digest of a name, address or number that was erased. See `accidents.privacy.guard`."""

    accident = models.ForeignKey("accidents.Accident", models.PROTECT, "+")
    salt = public(models.CharField(max_length=32))
    length = models.PositiveIntegerField()
    digest = public(models.CharField(max_length=64))

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest
