from django.db import models
from django.utils.translation import gettext_lazy as _


class Extent(models.TextChoices):
    """How much of a yearly report is printed."""

    SHORT = "short", _("Short: without the annexes")
    STANDARD = "standard", _("With the annexes")
    ALL_TREES = "all-trees", _("With the annexes, and every fault tree drawn in full")
