"""Making a draft and publishing it. Pages run both as jobs."""

from dataclasses import dataclass, replace
from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError
from django.http import QueryDict
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accidents.selection import Selection
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.jobs.models import Job
from reports.extent import Extent
from reports.office.passages import in_order, series_of
from reports.publishing import storing
from reports.publishing.models import Draft, Edition, editions_like
from reports.yearly import Imprint, as_edition, write_report
from reports.yearly.scope import days_of
from reports.yearly.tallies import moves

DRAFT_DAYS = 30


@dataclass(frozen=True)
class Plan:
    """What publishing a draft would make of it. The two languages share one series of numbers."""

    number: int
    #: The edition that it revises, if any.
    before: Edition | None = None
    #: The edition in the other language that has the same figures, whose number it takes.
    twin: Edition | None = None
    #: The latest edition, if it came after the draft and the draft is not its translation.
    overtaken_by: Edition | None = None

    @property
    def needs_reason(self) -> bool:
        return self.before is not None and self.twin is None


def make_draft(
    selection: Selection,
    *,
    by: User,
    language: str,
    publisher: str = "",
    extent: str = Extent.STANDARD,
) -> Draft:
    draft = Draft(query=fixed_query(selection), language=language, publisher=publisher, made_by=by)
    draft.series, draft.extent = series_of(selection), extent
    with translation.override(language):
        storing.store(draft, write_report(draft.selection, _imprint(draft)))
    for old in Draft.objects.filter(made_at__lt=timezone.now() - timedelta(days=DRAFT_DAYS)):
        storing.delete_files(old)
        old.delete()
    return draft


def plan_for(draft: Draft) -> Plan:
    if not (editions := editions_like(draft)):
        return Plan(1)
    last, highest = editions[0], max(edition.number for edition in editions)
    has_own = any((e.language, e.number) == (draft.language, highest) for e in editions)
    if last.number == highest and not has_own:
        figures = (storing.read_figures(report).tallies for report in (last, draft))
        if not moves(*figures):
            before = next((edition for edition in editions if edition.number < highest), None)
            return Plan(highest, before, twin=last)
    return Plan(highest + 1, last, overtaken_by=last if last.made_at > draft.made_at else None)


def is_unfinished(draft: Draft) -> bool:
    return days_of(draft.selection)[1] >= timezone.localdate(draft.made_at)


def publish(
    draft: Draft,
    *,
    by: User,
    reason: str = "",
    accept_mark: bool = False,
    accept_unfinished: bool = False,
) -> Edition:
    """Freeze the next edition. It must say what the draft said, as that is what was read."""
    if not by.has_perm(roles.PUBLISH_EDITIONS):
        raise PermissionDenied
    plan = plan_for(draft)
    if plan.overtaken_by:
        raise ValidationError(
            _("An edition has been published since this draft was made. Make the report again.")
        )
    if plan.needs_reason and not reason.strip():
        raise ValidationError(_("Say why the report is being revised."))
    if draft.mark and not accept_mark:
        raise ValidationError(
            _("This report counts unverified or synthetic records. Confirm that you mean it to.")
        )
    if is_unfinished(draft) and not accept_unfinished:
        raise ValidationError(
            _("The period has not ended in this draft. Confirm that you mean to publish it.")
        )
    edition = Edition(
        query=draft.query if draft.series else draft.query_for_today(),
        series=series_of(draft.selection),
        extent=draft.extent,
        language=draft.language,
        publisher=draft.publisher,
        number=plan.number,
        reason=plan.twin.reason if plan.twin else reason.strip() if plan.before else "",
        made_by=by,
    )
    with translation.override(draft.language):
        files = _files_as_read(draft, edition, plan)
    if files is None:
        raise ValidationError(
            _(
                "The register has changed since this draft was made, or the office's texts have. "
                "Make the report again."
            )
        )
    edition.mark = draft.mark
    try:
        storing.store_files(edition, files)
    except IntegrityError as error:
        raise ValidationError(_("Somebody else has just published this edition.")) from error
    return edition


def fixed_query(selection: Selection) -> str:
    """One spelling for each selection. It names sources only if the user did."""
    selection.accidents()  # refuses a key that is not known
    return in_order(selection).to_query().urlencode()


def draft_job(
    job: Job, query: str, language: str, publisher: str, extent: str = Extent.STANDARD
) -> str:
    selection = Selection.from_query(QueryDict(query))
    draft = make_draft(
        selection, by=job.owner, language=language, publisher=publisher, extent=extent
    )
    return draft.get_absolute_url()


def publish_job(
    job: Job, draft_id: int, reason: str, accept_mark: bool, accept_unfinished: bool = False
) -> str:
    edition = publish(
        Draft.objects.get(pk=draft_id),
        by=job.owner,
        reason=reason,
        accept_mark=accept_mark,
        accept_unfinished=accept_unfinished,
    )
    return edition.get_absolute_url()


def _imprint(draft: Draft) -> Imprint:
    return Imprint(draft.publisher, extent=draft.extent, read_at=draft.made_at)


def _files_as_read(draft: Draft, edition: Edition, plan: Plan) -> dict[str, bytes] | None:
    """The edition's files, or None if the draft would no longer come out the same.

    One document always gives the same bytes, so comparing the files leaves no section out.
    """
    report = write_report(draft.selection, _imprint(draft))
    if not draft.series:
        # Release 0.1.0 laid reports out differently, so its draft is frozen just as it stands.
        if any(m.is_count for m in moves(storing.read_figures(draft).tallies, report.tallies)):
            return None
        return {name: storing.read_file(draft, name) for name in storing.EXTENSIONS}
    if storing.checksums_of(storing.files_of(draft, report)) != draft.checksums:
        return None
    earlier = storing.read_figures(plan.before).tallies if plan.before else None
    imprint = replace(
        _imprint(draft), edition=edition.number, reason=edition.reason, earlier_tallies=earlier
    )
    return storing.files_of(edition, as_edition(report, imprint))
