from typing import TYPE_CHECKING, Any, ClassVar

from django.db import models
from simple_history.models import HistoricalRecords

from noupath.privacy import PersonalFields, personal

if TYPE_CHECKING:
    from accidents.models.accident import Accident

_DERIVED = ["date_key", "severity", "search_text"]
# History is read by accident alone; an index on each of these would only slow every write.
_UNINDEXED = [
    *("source", "office", "created_by", "merged_into", "district", "route"),
    *("upazila", "named_river", "service_route"),
    *("vessel", "vessel_type", "hull_material", "propulsion", "cause", "aboard"),
    *("activity", "place_on_vessel", "injury_event", "injury", "body_part"),
]


class Versioned(models.Model):
    """An accident or a part of one. Write it only through `accidents.services`."""

    #: Those declared with `noupath.privacy.personal`. They are withheld from analysts everywhere.
    PERSONAL_FIELDS = PersonalFields()
    #: True where even the row's existence is withheld.
    IS_PERSONAL: ClassVar[bool] = False

    #: The accident's revision in which this row was last written. It ties history rows together.
    version = models.PositiveIntegerField(default=0, editable=False)
    history: Any = HistoricalRecords(
        inherit=True,
        excluded_fields=_DERIVED,
        no_db_index=_UNINDEXED,
        history_id_field=models.BigAutoField(),
        history_change_reason_field=personal(models.TextField(null=True)),
    )

    class Meta:
        abstract = True


class Part(Versioned):
    """Something that belongs to one accident."""

    if TYPE_CHECKING:
        accident: models.ForeignKey[Accident, Accident]
        accident_id: int

    class Meta:
        abstract = True
