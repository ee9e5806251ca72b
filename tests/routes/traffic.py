from tests.routes import Route
from tests.routes.workbench import ANALYSTS, run

ROUTES = {
    "analysis:ais-traffic:collisions": Route(ANALYSTS, run, "post"),
    "analysis:ais-traffic:sinkings": Route(ANALYSTS, run, "post"),
}
