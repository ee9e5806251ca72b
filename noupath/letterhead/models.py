from django.db import models
from django.utils.translation import gettext_lazy as _

from noupath.models import Named


class Letterhead(Named):
    """There is one row at most. Read it with `letterhead()`."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    #: A small PNG, or empty.
    emblem = models.BinaryField(default=b"")

    class Meta:
        verbose_name = verbose_name_plural = _("office name and emblem")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_letterhead")]


def letterhead() -> Letterhead:
    """`str()` gives the office's name in the active language, or "" until it has been set."""
    return Letterhead.objects.first() or Letterhead()
