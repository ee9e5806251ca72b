from accidents.models import Doubt
from tests.routes import ADMINISTRATOR, EVERYONE, REVIEWER, Route


def doubt(world):
    return [Doubt.objects.get_or_create(accident=world.accepted, kind="totals")[0].pk]


ROUTES = {
    "accidents:list": Route(EVERYONE),
    "accidents:detail": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "accidents:history": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "accidents:version": Route(EVERYONE, lambda world: [world.accepted.pk, 2]),
    "accidents:doubts": Route({REVIEWER, ADMINISTRATOR}),
    "accidents:checked": Route({REVIEWER, ADMINISTRATOR}, doubt, method="post"),
    "accidents:vessels": Route(EVERYONE),
    "accidents:vessel": Route(EVERYONE, lambda world: [world.vessel.pk]),
}
