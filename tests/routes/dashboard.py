from reports.dashboard.topics import TOPICS
from tests.routes import EVERYONE, Route

ROUTES = {
    **{f"dashboard:{name}": Route(EVERYONE) for name in TOPICS},
    "dashboard:cross-table": Route(EVERYONE),
    "dashboard:cross-table-file": Route(EVERYONE),
    "dashboard:chart-file": Route(EVERYONE, lambda world: ["type", "xlsx"]),
}
