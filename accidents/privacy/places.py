"""Where a person's details can be stored."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.models import (
    Accident,
    Attachment,
    InvolvedVessel,
    Person,
    Recommendation,
    Versioned,
    WitnessStatement,
)


@dataclass(frozen=True)
class Capacity:
    """The columns that identify somebody in one capacity, such as a vessel's owner."""

    label: StrOrPromise
    model: type[Versioned]
    name: str
    #: These are looked for in free text too.
    contacts: tuple[str, ...] = ()
    others: tuple[str, ...] = ()


CAPACITIES = {
    "person": Capacity(_("Person on board"), Person, "name", ("address", "telephone"), ("job",)),
    "witness": Capacity(_("Witness"), WitnessStatement, "name", ("address", "telephone")),
    "owner": Capacity(_("Owner"), InvolvedVessel, "owner_name", ("owner_address",)),
    "operator": Capacity(_("Operator"), InvolvedVessel, "operator_name", ("operator_address",)),
    "master": Capacity(_("Master"), InvolvedVessel, "master_name", ("master_address",)),
    "pilot": Capacity(_("Pilot"), InvolvedVessel, "pilot_name"),
    "reporter": Capacity(
        _("Reporter"),
        Accident,
        "reporter_name",
        ("reporter_address", "reporter_telephone"),
        ("reporter_designation",),
    ),
}

#: Prose that may mention anybody. A revision's reason and an imported row's cells may as well.
FREE_TEXT: dict[type[Versioned], tuple[str, ...]] = {
    Accident: (
        *("narrative", "damage_description", "reporter_recommendations", "notes"),
        "cause_as_recorded",
    ),
    WitnessStatement: ("text",),
    Attachment: ("caption", "filename"),
    Recommendation: ("text", "addressee"),
}


def accident_column(model: type[Versioned]) -> str:
    return "id" if model is Accident else "accident_id"
