from django.conf import settings
from django.db import models
from django.utils import timezone

from noupath.privacy import public


class Receipt(models.Model):
    """The latest thing that a user saved from one opening of a page. It holds no answers."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+", db_index=False)
    #: A hash of the page's path and key.
    page = public(models.CharField(max_length=64))
    #: A keyed hash of the answers.
    digest = public(models.CharField(max_length=64))
    #: The path that the user was sent on to.
    then = public(models.TextField(blank=True))
    #: Versions and keys of what was stored, as the view noted them.
    result = public(models.JSONField(default=dict, blank=True))
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user", "page"], name="receipt_unique")]

    def __str__(self) -> str:
        return self.page
