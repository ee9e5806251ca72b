"""Making a draft and publishing it. Pages run both as jobs."""

from dataclasses import replace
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
from reports.publishing import storing
from reports.publishing.models import Draft, Edition, editions_like
from reports.yearly import Imprint, write_report
from reports.yearly.tallies import moves

DRAFT_DAYS = 30


def make_draft(selection: Selection, *, by: User, language: str, publisher: str = "") -> Draft:
    draft = Draft(query=fixed_query(selection), language=language, publisher=publisher, made_by=by)
    with translation.override(language):
        storing.store(draft, write_report(draft.selection, Imprint(publisher)))
    for old in Draft.objects.filter(made_at__lt=timezone.now() - timedelta(days=DRAFT_DAYS)):
        storing.delete_files(old)
        old.delete()
    return draft


def publish(draft: Draft, *, by: User, reason: str = "", accept_mark: bool = False) -> Edition:
    """Freeze the next edition. It must say what the draft said, as that is what was read."""
    if not by.has_perm(roles.PUBLISH_EDITIONS):
        raise PermissionDenied
    last = editions_like(draft).first()
    if last and last.made_at > draft.made_at:
        raise ValidationError(
            _("An edition has been published since this draft was made. Make the report again.")
        )
    if last and not reason.strip():
        raise ValidationError(_("Say why the report is being revised."))
    if draft.mark and not accept_mark:
        raise ValidationError(
            _("This report counts unverified or synthetic records. Confirm that you mean it to.")
        )
    edition = Edition(
        query=draft.query,
        language=draft.language,
        publisher=draft.publisher,
        number=last.number + 1 if last else 1,
        reason=reason.strip() if last else "",
        made_by=by,
    )
    earlier = storing.read_figures(last).tallies if last else None
    read = storing.read_figures(draft)
    imprint = Imprint(edition.publisher, edition.number, edition.reason, earlier)
    with translation.override(edition.language):
        report = write_report(edition.selection, imprint)
    said = (draft.mark, read.findings, read.recommendations)
    says = (report.document.mark, report.findings, report.recommendations)
    if said != says or moves(read.tallies, report.tallies):
        raise ValidationError(
            _("The register has changed since this draft was made. Make the report again.")
        )
    try:
        with translation.override(edition.language):
            storing.store(edition, report)
    except IntegrityError as error:
        raise ValidationError(_("Somebody else has just published this edition.")) from error
    return edition


def fixed_query(selection: Selection) -> str:
    """One spelling for each selection, which holds even if the default sources change."""
    selection.accidents()  # refuses a key that is not known
    fixed = replace(
        selection,
        sources=sorted(source.slug for source in selection.chosen_sources()),
        filters={key: sorted(set(keys)) for key, keys in sorted(selection.filters.items())},
        causes=sorted(set(selection.causes)),
    )
    return fixed.to_query().urlencode()


def draft_job(job: Job, query: str, language: str, publisher: str) -> str:
    selection = Selection.from_query(QueryDict(query))
    draft = make_draft(selection, by=job.owner, language=language, publisher=publisher)
    return draft.get_absolute_url()


def publish_job(job: Job, draft_id: int, reason: str, accept_mark: bool) -> str:
    draft = Draft.objects.get(pk=draft_id)
    return publish(draft, by=job.owner, reason=reason, accept_mark=accept_mark).get_absolute_url()
