"""What the database works out from an accident's own columns."""

from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Coalesce

from accidents.choices import AccidentType, Damage, Pollution, Severity

DATE_KEY = F("year") * 10_000 + Coalesce("month", 0) * 100 + Coalesce("day", 0)

_NOT_CASUALTIES_IN_THEMSELVES = [AccidentType.INJURY_ON_BOARD, AccidentType.OTHER]
_CASUALTY_TYPES = [
    value for value in AccidentType.values if value not in _NOT_CASUALTIES_IN_THEMSELVES
]
_MATERIAL_DAMAGE = ["moderate", "major", "total-loss"]

# After the IMO Casualty Investigation Code. With the toll unknown an accident may or may not
# have been very serious, so it stays unclassed.
SEVERITY = Case(
    When(
        Q(deaths__gt=0)
        | Q(vessel_damage=Damage.TOTAL_LOSS.value)
        | Q(pollution=Pollution.SEVERE.value),
        then=Value(Severity.VERY_SERIOUS.value),
    ),
    When(deaths__isnull=True, then=Value("")),
    When(
        Q(missing__gt=0)
        | Q(injured__gt=0)
        | Q(type__in=_CASUALTY_TYPES)
        | Q(vessel_damage__in=_MATERIAL_DAMAGE)
        | Q(property_damage__in=_MATERIAL_DAMAGE),
        then=Value(Severity.MARINE_CASUALTY.value),
    ),
    When(
        Q(injured=0, vessel_damage__in=["none", "minor"]),
        then=Value(Severity.MARINE_INCIDENT.value),
    ),
    default=Value(""),
)
