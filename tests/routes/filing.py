from tests.routes import ADMINISTRATOR, CLERK, EVERYONE, REVIEWER, Route

REVIEWERS = {REVIEWER, ADMINISTRATOR}
FILERS = REVIEWERS | {CLERK}


def _draft(*rest):
    return lambda world: [world.draft.pk, *rest]


def _submitted(world):
    return [world.submitted.pk]


def _person(world):
    return [world.draft.pk, "people", world.draft.people.get().pk]


ROUTES = {
    "filing:new": Route(FILERS),
    "filing:outbox": Route(FILERS),
    "filing:send-notice": Route(FILERS),
    "filing:service-worker": Route(FILERS),
    "filing:tasks": Route(FILERS, _draft()),
    "filing:section": Route(FILERS, _draft("description")),
    "filing:add": Route(FILERS, _draft("vessels")),
    "filing:add-people": Route(FILERS, _draft()),
    "filing:entry": Route(FILERS, _person),
    "filing:remove": Route(FILERS, _person),
    "filing:found": Route(FILERS, lambda world: [world.draft.pk, world.draft.people.get().pk]),
    "filing:attachment": Route(
        FILERS, lambda world: [world.accepted.pk, world.accepted.attachments.get().pk]
    ),
    "filing:check": Route(FILERS, lambda world: [world.accepted.pk]),
    "filing:withdraw": Route(FILERS, lambda world: [world.accepted.pk]),
    "filing:queue": Route(REVIEWERS),
    "filing:review": Route(REVIEWERS, _submitted),
    "filing:return": Route(REVIEWERS, _submitted),
    "filing:reopen": Route(REVIEWERS, _submitted),
    "filing:recommendations": Route(EVERYONE),
}
