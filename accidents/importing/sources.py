"""What a source remembers of its imports, what is vouched for it, and what it still lacks."""

import re
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Count, Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.importing.mapping import Mapping
from accidents.importing.models import Import
from accidents.models import Accident, AccidentCause, InvolvedVessel, Source
from accidents.models.accident import AccidentQuerySet
from accidents.text import ascii_digits
from noupath.accounts import roles
from noupath.accounts.models import User

FIRST_YEAR = 1800
_YEARS = re.compile(r"([0-9]{4})(?:\s*(?:[-\u2013\u2014]|to|থেকে)\s*([0-9]{4}))?")

Years = tuple[int, int] | tuple[None, None]
NO_YEARS: Years = (None, None)


class Gap(NamedTuple):
    key: str
    label: str
    accidents: int


def remembered_mapping(slug: str) -> Mapping:
    """Every setting of the source's last import that stands."""
    last = _last_import(slug)
    return Mapping.read(last.mapping) if last else Mapping()


def mapping_for(slug: str, given: Mapping) -> Mapping:
    """What is given, and for the rest what the source remembers. Words matched before stay so."""
    remembered = remembered_mapping(slug)
    settings = given.model_dump(mode="json", include=given.model_fields_set)
    settings["values"] = {
        name: remembered.values.get(name, {}) | given.values.get(name, {})
        for name in remembered.values | given.values
    }
    return remembered.changed(**settings)


def read_years(text: str) -> Years:
    """Of "1981-2018" or "2018"."""
    if not (found := _YEARS.fullmatch(ascii_digits(text).strip())):
        raise ValidationError(_("Type the first and the last year, like 1981-2018."))
    first, last = int(found[1]), int(found[2] or found[1])
    if first > last:
        raise ValidationError(_("The last year cannot come before the first."))
    if first < FIRST_YEAR or last > timezone.localdate().year:
        raise ValidationError(_("The years have to lie between 1800 and this year."))
    return first, last


def may_vouch_for(source: Source, by: User | None) -> bool:
    """An administrator may for any source, and a reviewer for one that came wholly by import."""
    if by is None or by.has_perm("accidents.change_source"):
        return True
    return (
        by.has_perm(roles.REVIEW_REPORTS)
        and source.slug != Source.DEPARTMENT
        and not source.accidents.filter(imported_records=None).exists()
    )


@transaction.atomic
def vouch_for(
    source: Source, *, by: User | None, is_verified: bool | None = None, years: Years | None = None
) -> None:
    """Say whether the source is verified, and for which years it is complete. None leaves either.

    It is noted with the source's last import, and undone with it.
    """
    if not may_vouch_for(source, by):
        raise PermissionDenied(_("You may not say whether this source is verified or complete."))
    stated: dict[str, Any] = {} if is_verified is None else {"is_verified": is_verified}
    if years:
        stated |= {"first_year": years[0], "last_year": years[1]}
        stated |= {"is_selection": False} if years[0] else {}
    source.refresh_from_db(from_queryset=Source.objects.select_for_update(no_key=True))
    changes = {n: [getattr(source, n), v] for n, v in stated.items() if getattr(source, n) != v}
    for name, value in stated.items():
        setattr(source, name, value)
    source.full_clean()
    source.save(update_fields=changes)
    if changes and (batch := _last_import(source.slug)):
        for name, (before, after) in changes.items():
            batch.standing[name] = [batch.standing.get(name, [before])[0], after]
        batch.save(update_fields=["standing"])


def take_back_standing(batch: Import) -> None:
    """Or a source would stay complete for years whose accidents have all been withdrawn."""
    years = batch.standing.keys() - {"is_verified"}  # these stand or fall together
    for names in (years, batch.standing.keys() - years):
        before, after = ({name: batch.standing[name][n] for name in names} for n in (0, 1))
        if names:
            Source.objects.filter(slug=batch.source_slug, **after).update(**before)


def gaps_of(source: Source) -> list[Gap]:
    """What the source's counted accidents do not say, the commonest gap first."""
    typed = InvolvedVessel.objects.filter(accident=OuterRef("pk"), vessel_type__isnull=False)
    causes = AccidentCause.objects.filter(accident=OuterRef("pk"))
    lacks = {
        "day": (_("Exact date"), Q(day=None)),
        "type": (_("Type of accident"), Q(type="")),
        "district": (_("District"), Q(district=None)),
        "deaths": (_("Deaths"), Q(deaths=None)),
        "vessel_type": (_("Type of vessel"), ~Q(Exists(typed))),
        "causes": (_("Causes"), ~Q(Exists(causes))),
    }
    counts = _counted(source).aggregate(
        **{f"no_{key}": Count("pk", filter=lack) for key, (_label, lack) in lacks.items()}
    )
    gaps = [Gap(key, label, counts[f"no_{key}"]) for key, (label, _lack) in lacks.items()]
    return sorted((gap for gap in gaps if gap.accidents), key=lambda gap: -gap.accidents)


def empty_years(source: Source) -> list[int]:
    """The years that it is said to be complete for, and in which it has no accident."""
    if source.is_selection or not (source.first_year and source.last_year):
        return []
    held = set(_counted(source).order_by().values_list("year", flat=True).distinct())
    return [year for year in range(source.first_year, source.last_year + 1) if year not in held]


def _counted(source: Source) -> AccidentQuerySet:
    return Accident.objects.counted().filter(source=source)


def _last_import(slug: str) -> Import | None:
    done = Import.objects.filter(source_slug=slug, status=Import.Status.DONE).defer("findings")
    return done.order_by("at", "pk").last() if slug else None
