"""The form's fixed lists. Their values are stored and exported, so they never change."""

from django.db.models import IntegerChoices, TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Status(TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    ACCEPTED = "accepted", _("Accepted")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class AccidentType(TextChoices):
    COLLISION = "collision", _("Collision")
    GROUNDING = "grounding", _("Grounding")
    FIRE = "fire", _("Fire")
    EXPLOSION = "explosion", _("Explosion")
    SINKING = "sinking", _("Sinking")
    CAPSIZE = "capsize", _("Capsize")
    FLOODING = "flooding", _("Flooding")
    STRUCTURAL_FAILURE = "structural-failure", _("Structural failure")
    BOTTOM_RUPTURE = "bottom-rupture", _("Bottom rupture")
    LOSS_OF_CONTROL = "loss-of-control", _("Loss of propulsion or steering")
    INJURY_ON_BOARD = "injury-on-board", _("Injury on board")
    OTHER = "other", _("Other")


class TypeDetail(TextChoices):
    VESSELS = "vessels", _("Collision of vessels")
    FIXED_OBJECT = "fixed-object", _("Collision with a fixed object")
    FLOATING_OBJECT = "floating-object", _("Collision with a floating object")
    INTENTIONAL = "intentional", _("Intentional grounding")
    UNINTENTIONAL = "unintentional", _("Unintentional grounding")


class Severity(TextChoices):
    VERY_SERIOUS = "very-serious", _("Very serious")
    MARINE_CASUALTY = "marine-casualty", _("Marine casualty")
    MARINE_INCIDENT = "marine-incident", _("Marine incident")


class Waters(TextChoices):
    INLAND = "inland", _("Inland waters")
    INSHORE = "inshore", _("Inshore waters")
    OFFSHORE = "offshore", _("Offshore waters")
    HARBOUR = "harbour", _("In harbour")
    BERTH = "berth", _("At berth")


class Operation(TextChoices):
    UNDERWAY = "underway", _("Underway")
    ANCHORED = "anchored", _("Anchored")
    MOORED = "moored", _("Moored or berthed")
    DRIFTING = "drifting", _("Drifting")
    TOWING = "towing", _("Towing")
    TOWED = "towed", _("Being towed")
    FISHING = "fishing", _("Fishing")


class Water(TextChoices):
    CALM = "calm", _("Calm")
    CHOPPY = "choppy", _("Choppy")
    ROUGH = "rough", _("Rough")
    VERY_ROUGH = "very-rough", _("Very rough")


class Weather(TextChoices):
    CLEAR = "clear", _("Clear")
    CLOUDY = "cloudy", _("Cloudy")
    RAIN = "rain", _("Rain")
    FOG = "fog", _("Fog")
    STORM = "storm", _("Storm or nor'wester")
    CYCLONE = "cyclone", _("Cyclone")
    OTHER = "other", _("Other")


class Light(TextChoices):
    DAYLIGHT = "daylight", _("Daylight")
    TWILIGHT = "twilight", _("Twilight")
    NIGHT = "night", _("Night")
    SUNRISE = "sunrise", _("Sunrise")


class Visibility(TextChoices):
    GOOD = "good", _("Good")
    HAZY = "hazy", _("Hazy")
    POOR = "poor", _("Poor")


class Tide(TextChoices):
    FLOOD = "flood", _("Rising tide")
    HIGH = "high", _("High water")
    EBB = "ebb", _("Falling tide")
    LOW = "low", _("Low water")
    NON_TIDAL = "non-tidal", _("No tide here")


class EquipmentState(TextChoices):
    ADEQUATE = "adequate", _("Worked as needed")
    FAILED = "failed", _("Failed")
    INADEQUATE = "inadequate", _("Inadequate")
    FAILED_AND_INADEQUATE = "failed-and-inadequate", _("Failed and inadequate")
    NOT_NEEDED = "not-needed", _("Not needed")


class Damage(TextChoices):
    NONE = "none", _("No damage")
    MINOR = "minor", _("Minor damage")
    MODERATE = "moderate", _("Moderate damage")
    MAJOR = "major", _("Major damage")
    TOTAL_LOSS = "total-loss", _("Total loss")


class Pollution(TextChoices):
    NONE = "none", _("No pollution")
    MINOR = "minor", _("Minor pollution")
    SEVERE = "severe", _("Severe pollution")


class TollStage(TextChoices):
    EARLY = "early", _("Early count, may be too low")
    LATER = "later", _("Later count")


class Overloading(TextChoices):
    OVERLOADED = "overloaded", _("Overloaded")
    WITHIN_CAPACITY = "within-capacity", _("Within capacity")


class Gender(TextChoices):
    MALE = "male", _("Male")
    FEMALE = "female", _("Female")
    OTHER = "other", _("Other")


class PersonRole(TextChoices):
    CREW = "crew", _("Crew")
    PASSENGER = "passenger", _("Passenger")
    OTHER = "other", _("Other")


class Outcome(TextChoices):
    DEAD = "dead", _("Dead")
    MISSING = "missing", _("Missing")
    INJURED = "injured", _("Injured")
    UNHURT = "unhurt", _("Unhurt")


class CauseGroup(TextChoices):
    HUMAN = "human", _("Human")
    TECHNICAL = "technical", _("Technical")
    ENVIRONMENTAL = "environmental", _("Environmental")
    WATERWAY = "waterway", _("Waterway and organisation")


class VesselGroup(TextChoices):
    PASSENGER = "passenger", _("Passenger vessel")
    GENERAL_CARGO = "general-cargo", _("General cargo")
    SAND_CARRIER = "sand-carrier", _("Sand carrier")
    OIL_TANKER = "oil-tanker", _("Oil tanker")
    OTHER = "other", _("Other")


class TermKind(TextChoices):
    HULL_MATERIAL = "hull-material", _("Hull material")
    PROPULSION = "propulsion", _("Propulsion")
    ACTIVITY = "activity", _("Activity of a person")
    PLACE_ON_VESSEL = "place-on-vessel", _("Place on the vessel")
    INJURY_EVENT = "injury-event", _("Kind of accident to a person")
    INJURY = "injury", _("Injury")
    BODY_PART = "body-part", _("Part of the body")


class AttachmentKind(TextChoices):
    DIAGRAM = "diagram", _("Diagram")
    PHOTOGRAPH = "photograph", _("Photograph")
    DOCUMENT = "document", _("Document")


class RecommendationStatus(TextChoices):
    OPEN = "open", pgettext_lazy("recommendation", "Open")
    IN_PROGRESS = "in-progress", _("In progress")
    IMPLEMENTED = "implemented", _("Implemented")
    DECLINED = "declined", _("Declined")


class CaseState(TextChoices):
    OPEN = "open", pgettext_lazy("case", "Open")
    CLOSED = "closed", pgettext_lazy("case", "Closed")


class PaperState(TextChoices):
    VALID = "valid", _("Valid")
    EXPIRED = "expired", _("Expired")
    INVALID = "invalid", _("Suspended, or not for this vessel or route")
    NONE = "none", _("There was none")
    NOT_NEEDED = "not-needed", _("None was needed")


class Action(TextChoices):
    CREATED = "created", _("Created")
    EDITED = "edited", _("Edited")
    IMPORTED = "imported", _("Imported")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    ACCEPTED = "accepted", _("Accepted")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    REOPENED = "reopened", _("Reopened")
    MERGED = "merged", _("Merged")
    UNMERGED = "unmerged", _("Merge undone")
    GAINED = "gained", _("Details taken from a duplicate")
    GAVE_BACK = "gave-back", _("Details given back to a duplicate")
    REPAIRED = "repaired", _("Corrected by an upgrade")
    ERASED = "erased", _("Personal details erased")
    CASEWORK = "casework", _("Case file changed")


class RouteClass(TextChoices):
    CLASS_I = "I", _("Class I")
    CLASS_II = "II", _("Class II")
    CLASS_III = "III", _("Class III")
    CLASS_IV = "IV", _("Class IV")


class SeaState(IntegerChoices):
    GLASSY = 0, _("0: calm and glassy, no waves")
    RIPPLED = 1, _("1: calm and rippled, waves up to 0.25 m")
    SMOOTH = 2, _("2: smooth, 0.25-0.5 m")
    SLIGHT = 3, _("3: slight, 0.5-1 m")
    MODERATE = 4, _("4: moderate, 1-2 m")
    ROUGH = 5, _("5: rough, 2-4 m")
    VERY_ROUGH = 6, _("6: very rough, 4-6 m")
    HIGH = 7, _("7: high, 6-9 m")
    VERY_HIGH = 8, _("8: very high, 9-14 m")
    PHENOMENAL = 9, _("9: phenomenal, over 14 m")
