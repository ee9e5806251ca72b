from functools import cached_property

from django.conf import settings
from django.db import models
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accidents.selection import Selection
from analysis.blocks import format_number
from noupath.privacy import public
from reports.wording import period_name


class StoredReport(models.Model):
    """A yearly report whose files `storing` wrote."""

    #: A `Selection` as a query string, sorted and with its sources named.
    query = public(models.TextField())
    language = models.CharField(max_length=10, choices=settings.LANGUAGES)
    publisher = public(models.CharField(max_length=120, blank=True))
    #: The warning on every page, if unverified or synthetic records are counted.
    mark = public(models.TextField(blank=True))
    #: Where its files lie in storage, without their extensions.
    storage_name = public(models.CharField(max_length=100, unique=True))
    #: The SHA-256 of each file, by its extension.
    checksums = public(models.JSONField())
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    @cached_property
    def selection(self) -> Selection:
        return Selection.from_query(QueryDict(self.query))

    @property
    def period(self) -> str:
        return period_name(self.selection)

    @property
    def file_stem(self) -> str:
        selection = self.selection
        years = (selection.year_label(y or 0) for y in (selection.first_year, selection.last_year))
        return "-".join(["noupath", "-to-".join(dict.fromkeys(years)), self.language])


class Draft(StoredReport):
    """A report to read or download. It is cleared away after a while."""

    class Meta:
        ordering = ["-id"]
        default_permissions = ()

    def __str__(self) -> str:
        return _("Yearly report: %(period)s") % {"period": self.period}

    def get_absolute_url(self) -> str:
        return reverse("reports:draft", args=[self.pk])


class Edition(StoredReport):
    """A published report. Nothing changes or deletes it; a correction is the next edition."""

    number = models.PositiveSmallIntegerField()
    reason = public(models.TextField(blank=True))

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["query", "language", "number"], name="edition_once"),
            models.CheckConstraint(
                condition=models.Q(number=1) | (models.Q(number__gt=1) & ~models.Q(reason="")),
                name="revision_has_reason",
            ),
        ]

    def __str__(self) -> str:
        names = {"period": self.period, "number": format_number(self.number)}
        return _("%(period)s, edition %(number)s") % names

    def get_absolute_url(self) -> str:
        return reverse("reports:edition", args=[self.pk])

    @property
    def file_stem(self) -> str:
        return f"{super().file_stem}-edition-{self.number}"


def editions_like(report: StoredReport) -> models.QuerySet[Edition]:
    """The editions of the same selection in the same language, the latest first."""
    return Edition.objects.filter(query=report.query, language=report.language).order_by("-number")
