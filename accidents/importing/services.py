"""The steps of an import, for the command and the pages alike."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.importing import files, findings, marking, sources
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import, SavedMapping
from accidents.importing.reading import open_register
from accidents.importing.reading.entries import Register
from accidents.importing.writing.destinations import check_source
from accidents.importing.writing.loading import Options, PlanChangedError, load
from accidents.importing.writing.outcome import Outcome
from accidents.privacy.guard import Guard
from accidents.privacy.uploads import file_holds
from accidents.services import StaleVersionError
from noupath.accounts.models import User
from noupath.jobs.progress import report_progress
from noupath.paths import FIXTURES

LONGEST_FILENAME = 200


def import_file(
    path: Path,
    *,
    source: str,
    mapping: Mapping,
    options: Options,
    by: User | None = None,
    afresh: bool = False,
) -> tuple[Import, Register, Outcome]:
    """Import in one step. A file that changes nothing, or is refused, leaves no trace.

    Unless `afresh`, what the mapping leaves unsaid is as in the source's last import.
    """
    mapping = mapping if afresh else sources.mapping_for(source, mapping)
    batch = Import(
        filename=_plain(path.name), source_slug=source, by=by, mapping=mapping.definition
    )
    if source:
        check_source(source, by)
    register = _open(batch, files.read_bytes(path))
    if options.dry_run:
        return batch, register, load(register, batch, options)
    with transaction.atomic():
        batch.save()
        outcome = _store(register, batch, options)
        if outcome.is_refused or not batch.records.exists():
            transaction.set_rollback(True)
            batch.pk = None
    return batch, register, outcome


def receive(
    upload: "File[Any]", *, by: User, source: str, source_name: str, mapping: Mapping
) -> Import:
    """Keep an upload until it is imported, given up, or a week old."""
    if source:
        check_source(source, by)
    files.check_size(upload.size)
    return Import.objects.create(
        filename=_plain(upload.name or ""),
        upload=upload,
        source_slug=source,
        source_name=source_name,
        mapping=sources.mapping_for(source, mapping).definition,
        by=by,
    )


def remap(batch: Import, mapping: Mapping) -> None:
    """Until it is checked again, there is no preview to confirm."""
    pending = Import.objects.filter(pk=batch.pk, status=Import.Status.PENDING)
    pending.update(mapping=mapping.definition, counts={}, findings={})


def answer(batch: Import, answers: dict[str, str]) -> None:
    """Note what a person says of doubtful rows. The upload is then to be checked again."""
    pending = Import.objects.filter(pk=batch.pk, status=Import.Status.PENDING)
    pending.update(answers=answers, counts={}, findings={})


def check(batch: Import) -> None:
    """Note what importing the upload would do, for the pages to show."""
    try:
        register = _open(batch, _content(batch))
        outcome = load(register, batch, Options(dry_run=True, answers=batch.answers))
    except (ValidationError, PermissionDenied) as error:
        batch.counts, batch.findings = {}, findings.of_refusal(error)
    else:
        batch.counts, batch.findings = outcome.counts, findings.of_check(register, outcome, batch)
        marking.attach_marked_copy(batch, register, outcome)
    # With the mapping and answers, so that a preview is always of those that confirming will use.
    names = ("counts", "findings", "marked_copy", "mapping", "answers")
    pending = Import.objects.filter(pk=batch.pk, status=Import.Status.PENDING)
    if not pending.update(**{name: getattr(batch, name) for name in names}):
        batch.marked_copy.delete(save=False)


def confirm(batch: Import, options: Options) -> None:
    """Do what the preview listed, or nothing."""
    if batch.status != Import.Status.PENDING:
        raise _already_imported()
    register = _open(batch, _content(batch))
    plan = options.plan or batch.findings.get("plan", "")
    try:
        with transaction.atomic():
            if Import.objects.select_for_update().get(pk=batch.pk).status != Import.Status.PENDING:
                raise _already_imported()
            outcome = _store(register, batch, replace(options, plan=plan, answers=batch.answers))
    except PlanChangedError:
        check(batch)
        raise preview_is_stale() from None
    if outcome.is_refused:
        check(batch)
        raise ValidationError(_("Nothing was imported, since the file has errors."))
    batch.findings = findings.of_outcome(outcome)
    marking.attach_marked_copy(batch, register, outcome)
    if guard := Guard():  # these two quote the file, and outlast it
        batch.findings = guard.details.redact(batch.findings)
        if batch.marked_copy and file_holds(batch.marked_copy, guard.details):
            batch.marked_copy.delete(save=False)
    batch.upload.delete()


def preview_is_stale() -> ValidationError:
    return ValidationError(
        _(
            "Nothing was imported, because the register or the preview has changed since you "
            "read it. Read the new preview, and confirm again."
        )
    )


def give_up(batch: Import) -> None:
    with transaction.atomic():
        batch = Import.objects.select_for_update().get(pk=batch.pk)
        if batch.status != Import.Status.PENDING:
            raise _already_imported()
        batch.discard_working_files()
        batch.delete()


def discard_stale_files() -> None:
    for batch in Import.objects.stale():
        batch.discard_working_files()
        if batch.status == Import.Status.PENDING:
            batch.delete()


def save_mapping(name: str, mapping: Mapping, *, by: User | None) -> None:
    saved = SavedMapping.objects.filter(name=name).first() or SavedMapping(name=name)
    if (
        saved.pk
        and by
        and saved.saved_by != by
        and not by.has_perm("importing.change_savedmapping")
    ):
        raise ValidationError(_("Somebody else has saved a mapping by this name. Choose another."))
    saved.definition, saved.saved_by = _without_erased(mapping.definition), by
    saved.full_clean(exclude=["saved_by"])
    saved.save()


def find_mapping(name: str) -> Mapping:
    """A JSON file, a saved mapping, or one that ships with Noupath."""
    bundled = {path.stem: path for path in sorted((FIXTURES / "mappings").glob("*.json"))}
    if Path(name).is_file():
        return Mapping.read(files.read_bytes(Path(name)))
    if saved := SavedMapping.objects.filter(name=name).first():
        return Mapping.read(saved.definition)
    if name in bundled:
        return Mapping.read(bundled[name].read_bytes())
    known = ", ".join([*SavedMapping.objects.values_list("name", flat=True), *bundled])
    message = _("“%(name)s” is neither a file nor a saved mapping; choose from %(known)s.")
    raise ValidationError(message % {"name": name, "known": known})


def _open(batch: Import, data: bytes) -> Register:
    report_progress(message=_("Reading the file"))
    batch.sha256 = hashlib.sha256(data).hexdigest()
    mapping = Mapping.read(batch.mapping)
    remembered = sources.remembered_mapping(batch.source_slug)
    if not mapping.header_row or mapping.header_row != remembered.header_row:
        return open_register(data, mapping)
    # Another file of the source, such as its table of causes, may have its headings elsewhere.
    with suppress(ValidationError):
        if not (register := open_register(data, mapping)).errors:
            return register
    return open_register(data, mapping.changed(header_row=None))


def _content(batch: Import) -> bytes:
    if not batch.upload:
        raise ValidationError(_("The file is no longer kept. Upload it again."))
    with batch.upload.open("rb") as file:
        return bytes(file.read())


def _store(register: Register, batch: Import, options: Options) -> Outcome:
    try:
        outcome = load(register, batch, options)
    except StaleVersionError as error:
        message = _(
            "Somebody changed %(record)s during the import. Nothing was imported. Try again."
        )
        raise ValidationError(message % {"record": error.current}) from None
    if not outcome.is_refused:
        tables = register.spreadsheet.plans if register.spreadsheet else {}
        batch.headings = {table.sheet: table.headings for table in tables}
        # The next file may be too short to prove these again.
        batch.mapping = _without_erased(register.proven | batch.mapping)
        batch.status, batch.at, batch.counts = Import.Status.DONE, timezone.now(), outcome.counts
        batch.save()
    return outcome


def _without_erased(definition: dict[str, Any]) -> dict[str, Any]:
    """A mapping quotes the file's wordings, such as “Negligence of master So-and-so”."""
    if not (definition.get("values") and (guard := Guard())):
        return definition
    details = guard.details
    values = {
        name: {text: meaning for text, meaning in wordings.items() if not details.are_in(text)}
        for name, wordings in definition["values"].items()
    }
    return definition | {"values": values}


def _already_imported() -> ValidationError:
    return ValidationError(_("This file has been imported already."))


def _plain(filename: str) -> str:
    return "".join(filter(str.isprintable, filename))[-LONGEST_FILENAME:]
