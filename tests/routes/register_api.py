from accidents.api.views.reference import LISTS
from tests.routes import ADMINISTRATOR, CLERK, EVERYONE, REVIEWER, Route

REVIEWERS = {REVIEWER, ADMINISTRATOR}
WRITERS = {CLERK, *REVIEWERS}


def _post(allowed):
    return Route(allowed, lambda world: [world.submitted.pk], method="post")


ROUTES = {
    **{f"api:{name}": Route(EVERYONE) for name in [*LISTS, "filters", "accidents", "vessels"]},
    **{f"api:{name}": _post(WRITERS) for name in ["submit", "withdraw", "attachments"]},
    **{f"api:{name}": _post(REVIEWERS) for name in ["return", "accept", "reopen"]},
    "api:accident": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "api:history": Route(EVERYONE, lambda world: [world.accepted.pk]),
    "api:version": Route(EVERYONE, lambda world: [world.accepted.pk, 2]),
    "api:attachment": Route(
        WRITERS, lambda world: [world.accepted.pk, world.accepted.attachments.get().pk]
    ),
    "api:vessel": Route(EVERYONE, lambda world: [world.vessel.pk]),
}
