from analysis.blocks import Document
from reports.publishing import storing
from reports.publishing.models import Draft, Edition
from reports.yearly import YearlyReport
from tests.routes import ADMINISTRATOR, CLERK, EVERYONE, Route


def stored(model, world, **fields):
    """A report without content, as a whole one takes a second. Its own tests read a whole one."""
    report = model(query="from=2021&to=2021", language="en", made_by=world.analyst, **fields)
    storing.store(report, YearlyReport(Document("Report", []), ["A finding."], [], []))
    return report.pk


WRITERS, QUERY = EVERYONE - {CLERK}, "from=2021&to=2021"

ROUTES = {
    "reports:texts": Route(WRITERS, lambda world: [QUERY]),
    "reports:section-text": Route(WRITERS, lambda world: [QUERY, "foreword"]),
    "reports:account-text": Route(WRITERS, lambda world: [QUERY, world.accepted.pk]),
    "reports:monthly": Route(EVERYONE, query="for=2021-04"),
    "reports:monthly-file": Route(EVERYONE, lambda world: ["xlsx"], query="for=2021-04"),
    "reports:yearly": Route(EVERYONE),
    "reports:draft": Route(EVERYONE, lambda world: [stored(Draft, world)]),
    "reports:draft-file": Route(EVERYONE, lambda world: [stored(Draft, world), "pdf"]),
    "reports:publish": Route({ADMINISTRATOR}, lambda world: [stored(Draft, world)], "post"),
    "reports:edition": Route(EVERYONE, lambda world: [stored(Edition, world, number=1)]),
    "reports:edition-file": Route(
        EVERYONE, lambda world: [stored(Edition, world, number=2, reason="Late report"), "xlsx"]
    ),
}
