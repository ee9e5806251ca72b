import datetime

import pytest

from accidents.casework.models import Inquiry
from accidents.duplicates.services import merge
from accidents.selection import Selection
from analysis.blocks import Table
from reports.casework import action
from reports.monthly import write_return
from reports.yearly.document import write_report
from tests.accidents.casework.cases import accepted_fire, add, body, day, fill_case_file
from tests.factories import file_draft
from tests.markup import parse

DEPARTMENT = Selection(sources=["department"])


@pytest.fixture
def case(clerk, reviewer):
    """One inquiry on time thanks to its extension, and one late."""
    accident = fill_case_file(accepted_fire(clerk, reviewer), clerk)
    late = Inquiry(authority=body("biwta"), days_allowed=7, day_kind="calendar")
    late.appointed_on, late.reported_on = day("2021-12-24"), day("2022-01-01")
    vessel = accident.vessels.get()
    vessel.route_permit = "none"
    add(accident, clerk, late, vessel)
    return accident


def rows_in(blocks):
    [table] = [b for b in blocks if isinstance(b, Table) and b.title == "Action taken"]
    return {label: values for label, *values in table.rows}


def test_action_is_counted_once_under_the_year_of_its_accident(case, clerk, reviewer):
    merge(fill_case_file(accepted_fire(clerk, reviewer), clerk), into=case, by=None, reason="Same")
    add(file_draft(clerk), clerk, Inquiry(authority=body("biwta"), appointed_on=day("2021-05-01")))
    assert action.by_year(DEPARTMENT) == {
        2021: {"inquiries": 2, "reported": 2, "on_time": 1}
        | {"court_cases": 1, "decided": 1, "sanctions": 1}
        | {"victims_paid": 1, "due_tk": 150_000, "paid_tk": 100_000}
        | {"recommendations": 1, "carried_out": 1, "papers_known": 1, "unfit": 1}
    }


def test_the_dashboard_the_return_and_the_yearly_report_agree(case, analyst, client_of):
    page = parse(client_of(analyst).get("/dashboard/action-taken/?source=department"))
    assert ["Compensation paid (Tk)", "100,000"] in page.all("table")[0].rows()
    monthly = rows_in(write_return(DEPARTMENT, datetime.date(2022, 1, 1)).blocks)
    assert monthly["Compensation paid (Tk)"] == [None, None, 100_000]
    year = Selection(sources=["department"], first_year=2021, last_year=2021)
    assert rows_in(write_report(year).document.blocks)["Compensation paid (Tk)"] == [100_000]


def test_an_inquiry_with_no_deadline_is_not_counted_as_late(clerk, reviewer):
    dates = {"appointed_on": day("2021-12-24"), "reported_on": day("2021-12-25")}
    add(accepted_fire(clerk, reviewer), clerk, Inquiry(authority=body("biwta"), **dates))
    assert "on_time" not in action.by_year(DEPARTMENT)[2021]
