"""An answer: the values that a reviewer gives to a group of accidents, by field."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from accidents.choices import AccidentType, RouteClass
from accidents.models import Cause, District, River, ServiceRoute, Upazila

Answer = Mapping[str, Any]

CAUSES = "causes"
LINKS: dict[str, type[Model]] = {
    "named_river": River,
    "upazila": Upazila,
    "district": District,
    "service_route": ServiceRoute,
}
_CHOICES = {"route_class": RouteClass, "type": AccidentType}


def in_words(answer: Answer) -> str:
    words = [str(answer[name]) for name in LINKS if name in answer]
    if "named_river" in answer:
        words[0] = _("%(name)s river") % {"name": words[0]}
    words += [str(kind(answer[name]).label) for name, kind in _CHOICES.items() if name in answer]
    causes = "; ".join(map(str, answer.get(CAUSES, ())))
    return ", ".join(filter(None, [*words, causes]))


def to_json(answer: Answer) -> dict[str, Any]:
    return {
        name: [cause.pk for cause in value] if name == CAUSES else getattr(value, "pk", value)
        for name, value in answer.items()
    }


def from_json(keys: dict[str, Any]) -> Answer:
    answer = dict(keys)
    for name in LINKS.keys() & keys.keys():
        answer[name] = LINKS[name]._default_manager.filter(pk=keys[name]).first() or _("Deleted")
    if CAUSES in keys:
        answer[CAUSES] = list(Cause.objects.filter(pk__in=keys[CAUSES]))
    return answer
