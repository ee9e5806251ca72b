"""Which source each accident of a file goes into, and who may put it there."""

from functools import cached_property

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.validators import slug_re
from django.db.models import Q
from django.utils.translation import gettext as _

from accidents.choices import Status
from accidents.importing.models import Import
from accidents.importing.reading.entries import Entry, Register
from accidents.models import Accident, Source
from noupath.accounts import roles
from noupath.accounts.models import Office, User

LONGEST_KEY = 50
#: What somebody has to vouch for.
STANDING = {"is_verified", "first_year", "last_year"}


def check_source(slug: str, by: User | None) -> None:
    if by and not by.has_perm(roles.IMPORT_REGISTERS):
        raise PermissionDenied(_("You may not import registers."))
    if not (slug_re.match(slug) and len(slug) <= LONGEST_KEY):
        message = _(
            "“%(key)s” cannot be the key of a source. "
            "Use up to 50 Latin letters, digits and hyphens, like old-register."
        )
        raise ValidationError(message % {"key": slug})
    if objection := objection_to_importing(Source.objects.filter(slug=slug).first(), by):
        raise PermissionDenied(objection)


def objection_to_importing(source: Source | None, by: User | None) -> str:
    """Imported records count at once, so these two would be ways round the review."""
    if source is None or is_reviewer(by):
        return ""
    if source.slug == Source.DEPARTMENT:
        return _("Only a reviewer can import into the source of filed reports.")
    if source.is_verified:
        message = _("“%(source)s” is verified, so only a reviewer can import into it.")
        return message % {"source": source}
    return ""


def is_reviewer(by: User | None) -> bool:
    """Whoever runs a command holds the server, and may do anything."""
    return by is None or by.has_perm(roles.REVIEW_REPORTS)


class Destinations:
    def __init__(self, register: Register, batch: Import) -> None:
        self._register, self._batch = register, batch
        self._is_reviewer = is_reviewer(batch.by)
        slugs = [batch.source_slug] if batch.source_slug else sorted(register.source_keys)
        if not slugs:
            raise ValidationError(_("The file does not name its sources. Choose one for it."))
        #: A source that does not exist yet is unsaved.
        self.sources = {slug: self._source(slug) for slug in slugs}

    def lock(self) -> None:
        """Make and hold the sources, or two imports of one file would each find it new."""
        new = [source for source in self.sources.values() if not source.pk]
        Source.objects.bulk_create(new, ignore_conflicts=True)
        locked = Source.objects.select_for_update(no_key=True).filter(slug__in=self.sources)
        self.sources |= {source.slug: source for source in locked}

    def may_change(self, pk: int) -> bool:
        return self._is_reviewer or pk in self._of_own_office

    def settle(self, entry: Entry) -> Source:
        """Give the entry the number and status that it is to have in its source."""
        origin = entry.origin.get("source_key", "")
        source = self.sources.get(self._batch.source_slug or origin)
        if source is None:
            entry.reject(_("The row does not name its source. Type the source's key."))
            return next(iter(self.sources.values()))
        if origin != source.slug or not self._is_reviewer:
            number = entry.origin.pop("number", "")
            entry.source_ref = entry.source_ref or number
            if entry.source_ref and origin != source.slug and len(self._register.source_keys) > 1:
                entry.source_ref = f"{origin}/{entry.source_ref}"  # each counted from 1
        if entry.origin.get("synthetic") and not source.is_synthetic:
            entry.reject(_("A synthetic record cannot go into a source of real accidents."))
        if entry.origin.get("merged_into"):
            entry.origin["status"] = Status.WITHDRAWN
            message = _("The record is a merged duplicate, so it comes in as withdrawn.")
            entry.warnings.append(entry.rows[0].problem(message))
        return source

    def office_of(self, entry: Entry) -> Office | None:
        """The importer's own, as for a filed report, unless a reviewer's export names one."""
        own = self._batch.by.office if self._batch.by else None
        return self._offices.get(entry.origin.get("office", ""), own) if self._is_reviewer else own

    @cached_property
    def _of_own_office(self) -> set[int]:
        by = self._batch.by
        assert by
        own = Q(office=by.office_id) if by.office_id else Q(office=None, created_by=by)
        accidents = Accident.objects.filter(own, source__slug__in=self.sources)
        return set(accidents.order_by().values_list("pk", flat=True))

    @cached_property
    def _offices(self) -> dict[str, Office]:
        return {office.name: office for office in Office.objects.all()}

    def _source(self, slug: str) -> Source:
        check_source(slug, self._batch.by)
        if source := Source.objects.filter(slug=slug).first():
            return source
        register = self._register
        described = {} if self._batch.source_slug else register.sources.get(slug, {})
        if not self._is_reviewer:  # a file cannot vouch for itself
            described = {name: described[name] for name in described.keys() - STANDING}
        source = Source(slug=slug, **{"name": self._batch.source_name or slug} | described)
        origins = register.source_keys if self._batch.source_slug else {slug}
        if origins and all(register.sources.get(key, {}).get("is_synthetic") for key in origins):
            source.is_synthetic, source.counted_by_default = True, False
        source.full_clean()
        return source
