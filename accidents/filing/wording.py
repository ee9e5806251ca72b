"""What the form says beyond the names of its fields."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

_DAY = _("Day first, like 25/11/2024.")
_FEET = _("For feet, type it like 105 ft.")

#: Where a field's own name would not be a clear question.
LABELS: dict[str, StrOrPromise] = {
    "date": _("Date of the accident"),
    "type": _("What happened first?"),
    "followed_by": _("What followed?"),
    "place": _("Where did it happen?"),
    "river": _("River or canal, in your own words"),
    "named_river": _("River, from the list"),
    "route_as_recorded": _("Between which ports does the service run?"),
    "narrative": _("Describe what happened"),
    "declared": _("The reporter declares that this report is true, as far as they know"),
}

HINTS: dict[str, StrOrPromise] = {
    "date": _("Day first, like 25/11/2024. If the day is not known, type Nov 2024 or 2024."),
    "time": _("Like 14:30 or 2:30 pm."),
    "type_detail": _("Only for a collision or a grounding."),
    "followed_by": _("For example, a collision may be followed by a capsize and then a sinking."),
    "place": _("The nearest ghat, village or port, like Meghna river near Monpura, Bhola."),
    "district": _("If you leave the district, upazila or river, it is read from your words."),
    "route_as_recorded": _("Like Dhaka-Barishal."),
    "route_class": _("Only needed if the route is not in the list."),
    "latitude": _("Like 23.2275 or 23 13.65 N."),
    "longitude": _("Like 90.6425 or 90 38.55 E."),
    "registration_number": _("As it stands on the certificate."),
    "length_m": _FEET,
    "deaths": _("Type 0 if nobody died. If you are not sure, type about 50, at least 50 or 50+."),
    "persons_on_board": _("Passengers and crew together."),
    "narrative": _("In the order that it happened, in Bangla or English."),
    "date_of_death": _DAY,
    "given_on": _DAY,
    "reported_on": _DAY,
    "due_on": _DAY,
}

#: By section, the button that adds an entry to it.
ADD: dict[str, StrOrPromise] = {
    "vessels": _("Add a vessel"),
    "people": _("Add a person"),
    "statements": _("Add a statement"),
    "attachments": _("Add a file"),
    "recommendations": _("Add a recommendation"),
}

INTRODUCTIONS: dict[str, StrOrPromise] = {
    "vessels": _("Add every vessel involved. Start with the one that this report is about."),
    "toll": _("Count everybody, on every vessel. Leave a box empty if the number is not known."),
    "people": _("List the dead, missing and injured. You do not have to name them all."),
    "causes": _("Tick every cause that played a part. A reviewer will check them."),
    "statements": _("Write down what each witness said, in their own words."),
    "attachments": _("Add photographs, a diagram of the accident or scanned papers."),
    "recommendations": _("Say what should be done to prevent another such accident, and by whom."),
}
