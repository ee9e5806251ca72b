import datetime
import io
import random

import pytest
from django.core.management import CommandError, call_command

from accidents.models import Source
from accidents.selection import Selection
from accidents.services import create_many
from analysis.blocks import Note, Table
from reports.monthly import write_return
from tests.factories import build_report, make_accepted
from tests.markup import parse
from tests.reports.test_agreement import sheets_by_title
from tests.world import pages_of

pytestmark = pytest.mark.django_db
MARCH = datetime.date(2021, 3, 1)


def rows_of(document):
    tables = [block for block in document.blocks if isinstance(block, Table)]
    return [[[cell.value for cell in row] for row in table.body_cells()] for table in tables]


@pytest.mark.parametrize(("fiscal", "months"), [(False, 3), (True, 9)])
def test_the_month_and_its_year_so_far_match_a_count_by_hand(fiscal, months):
    chance = random.Random(7)
    drawn = [
        (chance.randint(2014, 2021), chance.randint(1, 12), chance.randint(0, 9))
        for _ in range(150)
    ]
    create_many([build_report(f"{y}-{m}", deaths=deaths) for y, m, deaths in drawn], by=None)
    Source.objects.filter(slug="department").update(first_year=2014)

    month, to_date, listed = rows_of(write_return(Selection(fiscal=fiscal), MARCH))

    for rows, length in ((month, 1), (to_date, months)):
        tolls = [
            [deaths for y, m, deaths in drawn if 0 <= (year - y) * 12 + 3 - m < length]
            for year in range(2021, 2015, -1)
        ]
        for row, measure in zip(rows, (len, sum), strict=False):
            now, *before = map(measure, tolls)
            assert row[1:] == [now, before[0], pytest.approx(sum(before) / 5)]
    assert len(listed) == month[0][1] > 0


def test_a_year_that_no_source_dates_is_not_a_zero():
    for date in ("2021-03-02", "2020", "2019-03-09", "2019-03-10"):
        make_accepted(date=date)
    document = write_return(Selection(["department"]), MARCH)
    assert rows_of(document)[0][0] == ["Accidents", 1, None, 2]
    notes = " ".join(block.text for block in document.blocks if isinstance(block, Note))
    assert "No source gives the months of 2016, 2017, 2018, 2020" in notes
    assert "not known to be complete for 2019, 2021" in notes


def test_the_command_and_the_page_give_the_same_return(client_of, analyst, tmp_path):
    make_accepted(date="2021-03-31", time="23:30", deaths=4, narrative="Private", place="=1+1")
    files = ["--out", tmp_path / "r.pdf", "--workbook", tmp_path / "r.xlsx"]
    call_command(
        "monthly_return", "2021-03", "--source", "department", *files, stdout=io.StringIO()
    )
    client, query = client_of(analyst), "?for=2021-03&source=department"
    download = client.get(f"/reports/monthly/return.pdf{query}")

    assert "noupath-2021-03-source-department-en.pdf" in download["Content-Disposition"]
    for pdf in (download.getvalue(), (tmp_path / "r.pdf").read_bytes()):
        [text] = pages_of(pdf)
        assert "4 people died in the one accident recorded from 1 March 2021 to 31 March" in text
        assert "Private" not in text
    sheets = sheets_by_title((tmp_path / "r.xlsx").read_bytes())
    assert sheets["The month's accidents"][0][3:5] == ["=1+1", 4]
    assert parse(client.get(f"/reports/monthly/{query}")).all("table")[0].rows()[1][:2] == [
        "Deaths",
        "4",
    ]


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["2021-13"], "is not a month"),
        (["2021"], "is not a month"),
        (["2199-01"], "has not begun"),
        (["2021-03", "--where", "year=2021"], "from the month alone"),
    ],
)
def test_a_bad_month_is_explained(client_of, analyst, tmp_path, arguments, sentence):
    with pytest.raises(CommandError, match=sentence):
        call_command("monthly_return", *arguments, "--out", tmp_path / "r.pdf")
    assert not list(tmp_path.iterdir())
    page = client_of(analyst).get(f"/reports/monthly/?for={arguments[0]}&{arguments[-1]}")
    assert (page.status_code, sentence in page.text) == (400, True)
