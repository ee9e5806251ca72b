import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from noupath.privacy import erasable, personal, public
from noupath.uploads import watched

KEPT_FOR = timedelta(days=7)


def working_file_path(import_: "Import", filename: str) -> str:
    return watched(f"imports/{secrets.token_hex(16)}")


class SavedMapping(models.Model):
    name = public(models.CharField(_("name"), max_length=100, unique=True))
    #: A `mapping.Mapping`, as JSON.
    definition = erasable(models.JSONField(_("definition")))
    saved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("saved mapping")
        verbose_name_plural = _("saved mappings")

    def __str__(self) -> str:
        return self.name


class ImportQuerySet(models.QuerySet["Import"]):
    def stale(self) -> "ImportQuerySet":
        """Those that have held a file, or words from it, for too long."""
        old = self.filter(at__lt=timezone.now() - KEPT_FOR)
        return old.exclude(upload="", marked_copy="", findings={})


class Import(models.Model):
    """One file on its way into the register, and afterwards the record that it came."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Not imported yet")
        DONE = "done", _("Imported")
        UNDONE = "undone", _("Undone")

    filename = erasable(models.CharField(_("file name"), max_length=255))
    sha256 = public(models.CharField(_("checksum"), max_length=64, blank=True))
    #: The source need not exist yet. Blank sends an export's records back to their own sources.
    source_slug = models.SlugField(_("source"), blank=True)
    source_name = erasable(models.CharField(_("name of the source"), max_length=200, blank=True))
    mapping = erasable(models.JSONField(default=dict))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.PENDING)
    #: NULL where a command did it.
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("by"), null=True
    )
    at = models.DateTimeField(_("time"), default=timezone.now)
    counts = public(models.JSONField(default=dict))
    #: Each sheet's headings, by the sheet's name.
    headings = erasable(models.JSONField(default=dict))
    #: What a person has said of each doubtful row. See `writing.loading.Options`.
    answers = erasable(models.JSONField(default=dict))
    has_event_numbers = models.BooleanField(default=False)
    #: What was said of the source with this import: each field's value before and after.
    standing = public(models.JSONField(default=dict))
    #: Its files were deleted because they held details that somebody asked to have erased.
    was_erased = models.BooleanField(default=False)

    # These three quote the file, so they may name people. `discard_working_files` empties them.
    upload = models.FileField(upload_to=working_file_path, blank=True)
    marked_copy = models.FileField(upload_to=working_file_path, blank=True)
    findings = personal(models.JSONField(default=dict))

    objects = ImportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("importing:import", args=[self.pk])

    def discard_working_files(self, *, for_erasure: bool = False) -> None:
        self.upload.delete(save=False)
        self.marked_copy.delete(save=False)
        self.findings, self.was_erased = {}, self.was_erased or for_erasure
        self.save(update_fields=["upload", "marked_copy", "findings", "was_erased"])


class ImportedRecordQuerySet(models.QuerySet["ImportedRecord"]):
    def standing(self) -> "ImportedRecordQuerySet":
        return self.filter(batch__status=Import.Status.DONE)

    def made(self) -> "ImportedRecordQuerySet":
        """Those of the accidents that an import added."""
        return self.filter(version=1, made_version=True)


class ImportedRecord(models.Model):
    """What one import said of one accident. It may name people."""

    batch = models.ForeignKey(Import, models.PROTECT, "records")
    accident = models.ForeignKey("accidents.Accident", models.PROTECT, "imported_records")
    #: The accident's version after the import.
    version = models.PositiveIntegerField()
    #: False where the row was only noted, and the accident left as it was.
    made_version = models.BooleanField(default=True)
    #: The accident's number in the source before the import, or NULL if that did not change it.
    number_before = erasable(models.CharField(max_length=100, null=True))
    #: The items that people had edited, and that the row now said too. It names no value.
    adopted: "models.JSONField[list[str]]" = public(models.JSONField(default=list))
    #: The original cells: [{"sheet": "", "row": 2, "cells": ["7/11/97", ...]}].
    rows: "models.JSONField[list[dict[str, Any]]]" = personal(models.JSONField())
    #: Of the values read, so that the same rows are known again whatever has been edited since.
    digest = public(models.CharField(max_length=32))

    objects = ImportedRecordQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.batch}: {', '.join(str(row['row']) for row in self.rows)}"
