"""Putting a study's options into the yearly report. Running a study never does so by itself."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.choices import RecommendationStatus
from analysis.editions import Published, published
from analysis.kinds.safety_study.schema import KEY
from analysis.models import Run, StoredModel, StudyRecommendation
from analysis.workbench.conditions import conditions_of
from analysis.workbench.staleness import why_stale
from noupath.accounts.models import User

AWAITING = (RecommendationStatus.OPEN, RecommendationStatus.IN_PROGRESS)


def recommendations_of(model: StoredModel) -> QuerySet[StudyRecommendation]:
    return StudyRecommendation.objects.filter(run__version__model=model)


def awaiting() -> QuerySet[StudyRecommendation]:
    """Those that a report lists. A study takes its own along into the archive."""
    return StudyRecommendation.objects.filter(
        status__in=AWAITING, run__version__model__is_archived=False
    )


def edition_of(entry: StudyRecommendation) -> Published | None:
    """The first published edition that holds it."""
    since, until = entry.listed_from or entry.created_at, entry.listed_until or timezone.now()
    holding = (e for e in published() if since <= e.made_at <= until)
    return next((each for each in holding if each.last_year >= entry.first_year), None)


def next_report_year() -> int:
    """Last year, which the report's form offers too, unless that report is already published."""
    last_year = timezone.localdate().year - 1
    return last_year + any(each.last_year >= last_year for each in published())


@transaction.atomic
def recommend(
    run: Run,
    option: str,
    *,
    by: User | None,
    text: str,
    addressee: str,
    first_year: int,
    due_on: datetime.date | None = None,
) -> StudyRecommendation:
    """Add the option of this name, from an up-to-date run of the study as it is saved."""
    _lock(run)
    _check_run(run, option)
    entry = StudyRecommendation(
        run=run,
        option=option,
        text=text,
        addressee=addressee,
        first_year=first_year,
        due_on=due_on,
        created_by=by,
    )
    _store(entry)
    return entry


@transaction.atomic
def correct(
    entry: StudyRecommendation,
    *,
    text: str,
    addressee: str,
    first_year: int,
    due_on: datetime.date | None = None,
    run: Run | None = None,
) -> None:
    """Reword it, or move it to another year's report or to a newer `run` of its study."""
    _open_to_change(entry)
    if run and run != entry.run:
        if run.version.model_id != entry.run.version.model_id:
            raise ValidationError(_("That is a run of another study."))
        _check_run(run, entry.option)
        entry.run = run
    entry.text, entry.addressee, entry.first_year = text, addressee, first_year
    entry.due_on, entry.listed_from = due_on, timezone.now()
    _store(entry)


@transaction.atomic
def remove(entry: StudyRecommendation) -> None:
    _open_to_change(entry)
    entry.delete()


@transaction.atomic
def set_status(entry: StudyRecommendation, status: str) -> None:
    """One that is implemented or declined leaves later reports, and stays on the study's page."""
    _lock(entry.run)
    entry.refresh_from_db()
    if status not in AWAITING:
        entry.listed_until = entry.listed_until or timezone.now()
    elif entry.listed_until:
        entry.listed_from = entry.listed_from if edition_of(entry) else timezone.now()
        entry.listed_until = None
    is_reopened, entry.status = entry.status not in AWAITING, status
    _store(entry, may_repeat=not is_reopened)


def _lock(run: Run) -> None:
    StoredModel.objects.select_for_update().get(pk=run.version.model_id)


def _open_to_change(entry: StudyRecommendation) -> None:
    _lock(entry.run)
    entry.refresh_from_db()
    if edition := edition_of(entry):
        sentence = _("This is published in %(edition)s, so only its status can change now.")
        raise ValidationError(sentence % {"edition": edition.name})


def _check_run(run: Run, option: str) -> None:
    if run.model.kind != KEY or run.changes:
        raise ValidationError(_("Only a run of a safety study, as it is saved, can recommend."))
    if run.model.is_archived:
        raise ValidationError(_("No report lists an archived study. Restore it first."))
    if option not in [each["name"] for each in run.inputs["options"]]:
        raise ValidationError(_("The study has no such option."))
    if reason := why_stale(run):
        raise ValidationError(_("Run the study again first. %(reason)s") % {"reason": reason})


def _store(entry: StudyRecommendation, may_repeat: bool = False) -> None:
    entry.full_clean(exclude=["created_by", "listed_from", "listed_until"])
    is_same = Q(run__version__model=entry.run.version.model_id, option=entry.option)
    is_same |= Q(text__iexact=entry.text, addressee__iexact=entry.addressee)
    twin = awaiting().filter(is_same).exclude(pk=entry.pk).first()
    if twin and entry.status in AWAITING and not may_repeat:
        sentence = _("This is in the report already, as “%(option)s” of “%(study)s”.")
        raise ValidationError(sentence % {"option": twin.option, "study": twin.run.model})
    entry.save()


def follow_options(model: StoredModel, old: Any, new: Any) -> None:
    """A recommendation stays with its option when that is renamed."""
    pairs = zip(old["options"], new["options"], strict=True)
    names = {was["name"]: now["name"][:200] for was, now in pairs}
    for entry in recommendations_of(model).filter(option__in=names):
        entry.option = names[entry.option]
        entry.save(update_fields=["option"])


def cautions(run: Run, known: dict[int, str]) -> list[str]:
    """What must be said wherever a recommendation from this run is shown."""
    return (
        [_("It rests on assumed inputs.")] * run.rests_on_assumed
        + [text for text, is_warning in conditions_of(run) if is_warning]
        + [_("The study's inputs have changed since.")] * bool(why_stale(run, known))
    )
