from analysis.workbench.jobs import start_repeat
from analysis.workbench.running import run_model
from tests.routes import ADMINISTRATOR, ANALYST, Route

ANALYSTS = {ANALYST, ADMINISTRATOR}
EXAMPLE = "collision-outcomes"


def model(world):
    return [EXAMPLE]


def version(world):
    return [EXAMPLE, 1]


def run(world):
    return [run_model(EXAMPLE).pk]


def job(world):
    """The analyst's own, which nobody else may see."""
    return [start_repeat(run_model(EXAMPLE), by=world.analyst).pk]


ROUTES = {
    "analysis:home": Route(ANALYSTS),
    "analysis:new": Route(ANALYSTS, lambda world: ["event-tree"]),
    "analysis:import": Route(ANALYSTS),
    "analysis:model": Route(ANALYSTS, model),
    "analysis:edit": Route(ANALYSTS, model),
    "analysis:import-into": Route(ANALYSTS, model),
    "analysis:archive": Route(ANALYSTS, model, "post"),
    "analysis:runs": Route(ANALYSTS, model),
    "analysis:versions": Route(ANALYSTS, model),
    "analysis:version": Route(ANALYSTS, version),
    "analysis:copy": Route(ANALYSTS, version, "post"),
    "analysis:start": Route(ANALYSTS, version, "post"),
    "analysis:export": Route(ANALYSTS, lambda world: [EXAMPLE, 1, "json"]),
    "analysis:run": Route(ANALYSTS, run),
    "analysis:repeat": Route(ANALYSTS, run, "post"),
    "analysis:run-json": Route(ANALYSTS, run),
    "runs:pdf": Route(ANALYSTS, run),
    "runs:workbook": Route(ANALYSTS, run),
    "runs:picture": Route(ANALYSTS, lambda world: [*run(world), 1]),
    "analysis-api:kinds": Route(ANALYSTS),
    "analysis-api:kind": Route(ANALYSTS, lambda world: ["event-tree"]),
    "analysis-api:models": Route(ANALYSTS),
    "analysis-api:model": Route(ANALYSTS, model),
    "analysis-api:versions": Route(ANALYSTS, model),
    "analysis-api:version": Route(ANALYSTS, version),
    "analysis-api:runs": Route(ANALYSTS, model),
    "analysis-api:run": Route(ANALYSTS, run),
    "analysis-api:repeat": Route(ANALYSTS, run, "post"),
    "analysis-api:job": Route({ANALYST}, job),
    "analysis-api:stop": Route({ANALYST}, job, "post"),
    "analysis-api:data-files": Route(ANALYSTS, method="post"),
}
