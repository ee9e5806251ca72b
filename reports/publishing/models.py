from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accidents.selection import Selection
from analysis.blocks import format_number
from noupath.privacy import public
from reports.extent import Extent
from reports.office.passages import series_of
from reports.wording import filters_in_words, name_parts, period_name

_FIRST_DEFAULTS = {"department", "press", "quraishi-2019"}


class StoredReport(models.Model):
    """A yearly report whose files `storing` wrote."""

    #: A `Selection` as a query string, sorted. Release 0.1.0 always named the sources.
    query = public(models.TextField())
    #: See `series_of`. Empty in the reports that release 0.1.0 made.
    series = public(models.TextField(blank=True))
    extent = models.CharField(max_length=10, choices=Extent.choices, default=Extent.STANDARD)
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
    def filters(self) -> str:
        try:
            return filters_in_words(self.selection)
        except ValidationError:  # a category that has been deleted since
            return self.query

    @property
    def file_stem(self) -> str:
        selection = self.selection
        years = (selection.year_label(y or 0) for y in (selection.first_year, selection.last_year))
        parts = ["noupath", "-to-".join(dict.fromkeys(years)), *name_parts(selection)]
        extent = [] if self.extent == Extent.STANDARD else [self.extent]
        return "-".join([*parts, *extent, self.language])

    def query_for_today(self) -> str:
        """Release 0.1.0 named the default sources too, which would now keep a new one out."""
        if self.series:
            return self.query
        usual = {source.slug for source in Selection().chosen_sources()}
        if usual & _FIRST_DEFAULTS <= set(self.selection.sources) <= usual:
            return replace(self.selection, sources=[]).to_query().urlencode()
        return self.query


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
            models.UniqueConstraint(
                fields=["series", "language", "number"],
                condition=~models.Q(series=""),
                name="edition_once_in_series",
            ),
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


def editions_like(report: StoredReport) -> list[Edition]:
    """The editions of the same period and filters, in either language, the latest first."""
    series = series_of(report.selection)
    editions = Edition.objects.filter(series__in=[series, ""])
    return [edition for edition in editions if series_of(edition.selection) == series]


def successor_of(edition: Edition, editions: Iterable[Edition]) -> Edition | None:
    """The latest of the editions that replaces it. Its own translation does not."""
    later = [
        other
        for other in editions
        if other.pk > edition.pk
        and (other.language == edition.language or other.number > edition.number)
        and series_of(other.selection) == series_of(edition.selection)
    ]
    return max(later, key=lambda e: (e.number, e.language == edition.language, e.pk), default=None)
