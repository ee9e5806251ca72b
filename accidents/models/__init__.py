from accidents.models.accident import Accident
from accidents.models.base import Part, Versioned
from accidents.models.causes import AccidentCause
from accidents.models.doubts import Doubt
from accidents.models.follow_up import Attachment, Recommendation, WitnessStatement
from accidents.models.gazetteer import River, ServiceRoute, Upazila
from accidents.models.people import Person
from accidents.models.reference import Cause, District, Division, Route, Source, Term, VesselType
from accidents.models.revisions import NumberSequence, Revision
from accidents.models.vessels import InvolvedVessel, Vessel

PART_MODELS: tuple[type[Part], ...] = (
    InvolvedVessel,
    Person,
    AccidentCause,
    WitnessStatement,
    Attachment,
    Recommendation,
)

__all__ = [
    "PART_MODELS",
    "Accident",
    "AccidentCause",
    "Attachment",
    "Cause",
    "District",
    "Division",
    "Doubt",
    "InvolvedVessel",
    "NumberSequence",
    "Part",
    "Person",
    "Recommendation",
    "Revision",
    "River",
    "Route",
    "ServiceRoute",
    "Source",
    "Term",
    "Upazila",
    "Versioned",
    "Vessel",
    "VesselType",
    "WitnessStatement",
]
