from tests.routes import EVERYONE, Route

ROUTES = {
    "printing:blank": Route(EVERYONE),
    "printing:filled": Route(EVERYONE, lambda world: [world.accepted.pk]),
}
