from tests.routes import ADMINISTRATOR, CLERK, REVIEWER, Route

FILERS = {CLERK, REVIEWER, ADMINISTRATOR}
ROUTES = {
    "duplicates:list": Route(FILERS),
    "duplicates:compare": Route(FILERS, lambda world: [world.accepted.pk, world.submitted.pk]),
    "duplicates:unmerge": Route({REVIEWER, ADMINISTRATOR}, lambda world: [world.accepted.pk]),
}
