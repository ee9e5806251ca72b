from tests.routes import EVERYONE, Route

ROUTES = {
    "accidents:list": Route(EVERYONE),
    "accidents:detail": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "accidents:history": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "accidents:version": Route(EVERYONE, lambda world: [world.accepted.pk, 2]),
    "accidents:vessels": Route(EVERYONE),
    "accidents:vessel": Route(EVERYONE, lambda world: [world.vessel.pk]),
}
