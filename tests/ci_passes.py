"""A pytest plugin that shares the tests between CI's two passes, and lets neither skip any.

A test that uses a database runs on both, unless it asks for the fixture `postgresql` or `sqlite`.
The rest run only in the SQLite pass, and so do browser tests and those in `ONCE`.
"""

import os

import pytest

USES_A_DATABASE = {"db", "transactional_db", "live_server", "postgresql"}
#: These spend their time in an engine, a file's reader or the PDF, and other tests run their SQL.
ONCE = (
    "tests/analysis/workbench/test_every_model.py",
    "tests/analysis/workbench/test_renaming.py",
    "tests/analysis/workbench/test_editor.py",
    "tests/fuzzing/",
    "tests/reports/pdf/",
    "tests/reports/printing/",
)
#: The one excuse. The samples are other people's files, so no checkout can hold them.
NO_SAMPLES = "../shared/samples is absent"


def belongs_on_postgresql(item):
    fixtures = set(item.fixturenames)
    if "postgresql" in fixtures:
        return True
    if item.nodeid.startswith(ONCE):
        return False
    uses_a_database = fixtures & USES_A_DATABASE or item.get_closest_marker("django_db")
    return bool(uses_a_database) and not fixtures & {"browser", "sqlite"}


def belongs_on_sqlite(item):
    return "postgresql" not in item.fixturenames


def pytest_collection_modifyitems(config, items):
    belongs = belongs_on_postgresql if os.environ.get("DATABASE_URL") else belongs_on_sqlite
    config.hook.pytest_deselected(items=[item for item in items if not belongs(item)])
    items[:] = filter(belongs, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[-1]
        if NO_SAMPLES not in reason:
            report.outcome, report.longrepr = "failed", f"CI must not skip. {reason}"
    return report
