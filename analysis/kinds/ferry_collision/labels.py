"""What the engine's keys are called."""

from django.utils.translation import gettext_lazy as _

#: In the order in which they happen. Each is given a collision, unless it says otherwise.
STEPS = {
    "rupture": _("The hull is ruptured"),
    "significant_damage": _("The hull is opened widely"),
    "ships_separate": _("The ships come apart"),
    "flooding": _("The ferry floods"),
    "capsize_given_flooding": _("Once flooded, it capsizes"),
    "capsize_by_flooding": _("It floods and capsizes"),
    "capsize_within_30_min": _("Such a capsize comes within 30 minutes"),
    "capsize_within_60_min": _("Such a capsize comes within 60 minutes"),
    "loss_of_life_given_flooding": _("Such a capsize kills"),
    "machinery_damage": _("Engine or steering fails"),
    "dead_ship": _("It drifts without flooding"),
    "capsize_as_dead_ship": _("It drifts and capsizes"),
    "loss_of_life_given_dead_ship": _("A capsize adrift kills"),
    "capsize": _("It capsizes either way"),
    "loss_of_life": _("Somebody dies"),
}
VARIABLES = {
    "angle": _("Collision angle"),
    "capsize_time": _("Time to capsize"),
    "dead_ship_capsize": _("Chance of capsizing adrift"),
    "evacuation_time": _("Time to evacuate"),
    "ferry_speed": _("Speed of the ferry"),
    "flooding": _("Whether it floods"),
    "frequency": _("Collisions a year"),
    "hull": _("Speed that ruptures the hull"),
    "impact_speed": _("Speed of impact"),
    "machinery": _("Length of the machinery space"),
    "mass_ratio": _("Mass ratio"),
    "night": _("Collisions at night"),
    "people": _("People on board"),
    "place": _("Where it is struck"),
    "rupture": _("Whether the hull is ruptured"),
    "separation": _("When the ships come apart"),
    "shock": _("Failure of machinery by shock"),
    "significant_angle": _("Angles that open it widely"),
    "significant_speed": _("Speed that opens it widely"),
    "stability": _("Stability when flooded"),
    "striking_speed": _("Speed of the striking ship"),
    "survival": _("Share who survive a capsize"),
    "tug_time": _("Time for a tug to arrive"),
    "waves": _("Wave height"),
}
