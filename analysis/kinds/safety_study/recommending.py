"""Putting a study's options into the yearly report. Running a study never does so by itself."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accidents.choices import RecommendationStatus
from analysis.kinds.safety_study.schema import KEY
from analysis.models import Run, StoredModel, StudyRecommendation
from analysis.workbench.staleness import why_stale
from noupath.accounts.models import User

AWAITING = (RecommendationStatus.OPEN, RecommendationStatus.IN_PROGRESS)


def recommendations_of(model: StoredModel) -> QuerySet[StudyRecommendation]:
    return StudyRecommendation.objects.filter(run__version__model=model)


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
    model = StoredModel.objects.select_for_update().get(pk=run.version.model_id)
    if model.kind != KEY or run.changes:
        raise ValidationError(_("Only a run of a safety study, as it is saved, can recommend."))
    if option not in [each["name"] for each in run.inputs["options"]]:
        raise ValidationError({"option": _("The study has no such option.")})
    if reason := why_stale(run):
        raise ValidationError(_("Run the study again first. %(reason)s") % {"reason": reason})
    if recommendations_of(model).filter(option=option, status__in=AWAITING).exists():
        raise ValidationError({"option": _("This option is in the report already.")})
    entry = StudyRecommendation(
        run=run,
        option=option,
        text=text,
        addressee=addressee,
        first_year=first_year,
        due_on=due_on,
        created_by=by,
    )
    entry.full_clean(exclude=["created_by"])
    entry.save()
    return entry


def set_status(entry: StudyRecommendation, status: str) -> None:
    """One that is implemented or declined leaves later reports, and stays on the study's page."""
    entry.status = status
    entry.full_clean(exclude=["created_by"])
    entry.save(update_fields=["status"])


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
        + [_("It rests on synthetic records.")] * run.is_synthetic
        + [_("The study's inputs have changed since.")] * bool(why_stale(run, known))
    )
