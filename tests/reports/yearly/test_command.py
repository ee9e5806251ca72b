import re

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from accidents.models import InvolvedVessel, Person, Recommendation
from reports.workbook import HEADER_ROW
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


@pytest.fixture
def report(tmp_path):
    """Run the command, and give the text of each page."""

    def run(*arguments):
        call_command("yearly_report", *arguments, "--out", str(tmp_path / "r.pdf"))
        pages = PdfReader(tmp_path / "r.pdf").pages
        return [" ".join(page.extract_text().split()) for page in pages]

    return run


def test_the_pdf_and_the_workbook_hold_the_registers_figures(report, tmp_path):
    vessels = [InvolvedVessel(name="Launch A"), InvolvedVessel(name="Barge B")]
    make_accepted(date="2021-04-04", deaths=34, injured=2, district="chandpur", parts=vessels)
    make_accepted(date="2021-12-31", time="23:30", type="fire", deaths=7, district="chandpur")
    make_accepted(date="2021", type="fire")
    make_accepted(date="2021-07", deaths=0, missing=3)
    make_accepted(date="2022-01-01", deaths=500)

    pages = report("2021", "--source", "department", "--workbook", str(tmp_path / "r.xlsx"))

    assert "Accidents Deaths Missing Injured 4 41 3 2" in pages[2]
    assert "Collision and Fire tied for the most accidents, with 2 each" in pages[2]
    assert "accounts for 34 of the dead (83%)" in pages[2]
    text = " ".join(pages)
    for row in (
        "Collision 2 50.0% 34 3 2 0",
        "Fire 2 50.0% 7 – – 1",
        "Winter (Dec-Feb) 1 25.0% 7 – – 0",
        "Chandpur 2 50.0% 41 – 2 0",
        "Total 4 100.0% 41 3 2 1",
    ):
        assert row in text
    assert not any("Contains" in page for page in pages)
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    name = next(name for name in book.sheet_names if name.endswith(" Accidents by type"))
    assert book.get_sheet_by_name(name).to_python()[HEADER_ROW + 1 :] == [
        ["Collision", 2, 0.5, 34, 3, 2, 0],
        ["Fire", 2, 0.5, 7, "", "", 1],
        ["Not recorded", 0, 0, 0, 0, 0, 0],
        ["Total", 4, 1, 41, 3, 2, 1],
    ]


def test_a_new_installation_reports_the_press_list_the_baseline_and_both_trees(report):
    pages = report("2021")
    text = " ".join(pages)
    assert all("Contains unverified records" in page for page in pages)
    assert "604 accidents and more than 5,407 deaths" in text
    # Exact, rare event, gate by gate and as printed (Quraishi 2019, chapter 6).
    assert "Collision 0.0218 0.0221 0.0236 0.0239" in text
    assert re.search(r"Grounding 0.0163 0.0164 \S+ 0.0163", text)
    assert re.search(r"High 10⁻³ 7 Medium 10⁻⁴ 20 Low 10⁻⁵ 2 Negligible 0 3 Total 32", text)
    assert re.search(r"\(FMM\) \S+ \+104.0% \S+ −10.4%", text)


def test_a_year_with_no_accidents_says_so(report):
    assert "No accidents are recorded from 1 January 1975 to 31 December 1975" in report("1975")[2]


def test_no_personal_detail_is_printed(report, tmp_path):
    secret = "Person 1"
    make_accepted(
        deaths=1,
        narrative=secret,
        reporter_name=secret,
        parts=[
            InvolvedVessel(name="Launch A", owner_name=secret, master_name=secret),
            Person(name=secret, outcome="dead"),
            Recommendation(text="Mark the channel", addressee="BIWTA"),
        ],
    )
    text = " ".join(report("2021", "--source", "department"))
    assert "Launch A" in text
    assert "Mark the channel" in text
    assert secret not in text


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["20x1"], "“20x1” is not a year"),
        (["21"], "“21” is not a year"),
        (["2021", "--to", "2020"], "first year cannot come after"),
        (["2021", "--source", "nowhere"], "Source “nowhere” is not known"),
        (["2021", "--where", "season=spring"], "“spring” is not known"),
        (["2021", "--workbook", "{folder}/absent/r.xlsx"], "Cannot write"),
        (["2021", "--workbook", "{folder}"], "it is a folder"),
        (["2021", "--workbook", "{folder}/r.pdf"], "different files"),
        ([""], "needs a first and a last year"),
    ],
)
def test_a_refusal_is_one_sentence_and_leaves_no_file(report, tmp_path, arguments, sentence):
    with pytest.raises(CommandError, match=sentence):
        report(*(argument.format(folder=tmp_path) for argument in arguments))
    assert list(tmp_path.iterdir()) == []
