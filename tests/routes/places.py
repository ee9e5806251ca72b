from accidents.completing import services, topics
from accidents.models import District
from tests.factories import make_accepted
from tests.routes import ADMINISTRATOR, EVERYONE, REVIEWER, Route

REVIEWERS = {REVIEWER, ADMINISTRATOR}


def _group(world):
    make_accepted(place="near Kalikapur")
    return ["district", topics.groups(topics.TOPICS["district"], None)[0][0].key]


def _confirmation(world):
    answer = {"district": District.objects.get(slug="bhola")}
    return [services.confirm([make_accepted().pk], answer, by=world.reviewer, reason="Read").pk]


ROUTES = {
    "places:suggest": Route(EVERYONE, query="q=Mon"),
    "places:locate": Route(EVERYONE, query="text=Monpura"),
    "completing:overview": Route(REVIEWERS),
    "completing:groups": Route(REVIEWERS, lambda world: ["district"]),
    "completing:group": Route(REVIEWERS, _group),
    "completing:undo": Route(REVIEWERS, _confirmation),
    "completing:next": Route(REVIEWERS),
    "completing:code": Route(REVIEWERS, lambda world: [world.accepted.pk]),
    "completing:trees": Route(REVIEWERS),
}
