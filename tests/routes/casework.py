from django.utils import timezone

from accidents.casework.models import TollEntry
from accidents.casework.services import add_toll
from accidents.report import Report
from reports.casework import situation
from tests.routes import ADMINISTRATOR, CLERK, REVIEWER, Route
from tests.world import marked

REVIEWERS = {REVIEWER, ADMINISTRATOR}
FILERS = REVIEWERS | {CLERK}


def _accepted(*rest):
    return lambda world: [world.accepted.pk, *rest]


def _toll(*slug):
    def arguments(world):
        entry = marked(TollEntry(given_on=timezone.localdate(), deaths=2))
        add_toll(world.accepted, entry, by=world.clerk, version=world.accepted.version)
        return [world.accepted.pk, *slug, entry.pk]

    return arguments


def _issued(world):
    accident = world.accepted
    issued = situation.issue(Report.load(accident), by=world.clerk, version=accident.version)
    return [accident.pk, issued.number, "bn"]


ROUTES = {
    "casework:entry": Route(FILERS, _toll("tolls")),
    "casework:remove": Route(FILERS, _toll("tolls")),
    "casework:adopt": Route(REVIEWERS, _toll()),
    "casework:case": Route(FILERS, _accepted()),
    "casework:tolls": Route(FILERS, _accepted()),
    "casework:people": Route(FILERS, _accepted()),
    "casework:compensation": Route(FILERS, _accepted()),
    "casework:add": Route(FILERS, _accepted("compensation")),
    "casework:add-people": Route(FILERS, _accepted()),
    "casework:award": Route(FILERS, _accepted()),
    "casework:owner": Route(FILERS, lambda w: [w.accepted.pk, w.accepted.vessels.first().pk]),
    "casework:close": Route(REVIEWERS, _accepted()),
    "casework:reopen": Route(REVIEWERS, _accepted()),
    "casework:search": Route(REVIEWERS),
    "case-papers:issue": Route(FILERS, _accepted()),
    "case-papers:situation": Route(FILERS, _issued),
    "case-papers:missing": Route(FILERS, _accepted()),
}
