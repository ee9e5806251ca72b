import re

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from accidents.models import InvolvedVessel, Person, Recommendation, Source
from accidents.services import create_many
from analysis.exposure.models import Criterion, Exposure
from reports.workbook import HEADER_ROW
from reports.yearly import recommendations
from tests.factories import build_report, make_accepted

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

    summary = pages[2]
    assert "Accidents Deaths Missing Injured 4 41 3 2" in summary
    assert "At least 41 people died in the 4 accidents recorded from 1 January 2021" in summary
    assert "4 April 2021: collision, 34 dead, 2 injured · Launch A and Barge B" in summary
    assert "83% of all the dead" in summary
    assert "Collision and Fire tied for the most accidents, with 2 each" in summary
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
    pages = report("2021", "--all-trees")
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


def test_the_bangla_report_holds_the_same_figures(report):
    make_accepted(date="2021-04-04", deaths=34, injured=2, district="chandpur")
    make_accepted(date="2021-12-31", time="23:30", type="fire", deaths=7, district="chandpur")
    make_accepted(date="2021", type="fire")

    pages = report("2021", "--source", "department", "--language", "bn")

    text = "".join(pages).replace(" ", "")
    for row in ("সংঘর্ষ ১ ৩৩.৩% ৩৪ – ২ ০", "অগ্নিকাণ্ড ২ ৬৬.৭% ৭ – – ১", "মোট ৩ ১০০.০% ৪১ – ২ ১"):
        assert row.replace(" ", "") in text
    assert "\N{REPLACEMENT CHARACTER}" not in text
    # Codes are in capitals, so a lower-case English word is a string without a translation.
    typed = {"est", "estghat", "ghat", "department"}
    assert set(re.findall("[a-z]{2,}", text.replace("OpenStreetMapcontributors", ""))) <= typed
    assert not re.search("[0-9]", re.sub("department/#[0-9]+", "", text))


def test_a_range_of_fiscal_years_counts_from_july_to_june(report):
    for date in ("2019-06-30", "2019-07-01", "2020", "2021-06-30", "2021-07-01", "2021"):
        make_accepted(date=date, type="fire", deaths=1)
    make_accepted(date="2020-01-01", type="sinking", deaths=1)

    pages = report(
        "2019", "--to", "2020", "--fiscal", "--source", "department", "--where", "type=fire"
    )

    assert "Fiscal years 2019-20 to 2020-21" in pages[0]
    assert "Limited to Type: Fire" in pages[0]
    assert "3 people died in the 3 accidents recorded from 1 July 2019 to 30 June 2021" in pages[2]
    assert "most frequent type" not in pages[2]
    assert "may fall outside the period: 1." in " ".join(pages)


def test_a_full_count_gets_intervals_tests_rates_and_an_fn_curve(report):
    fires = [("2019-04-01", 2), ("2020-04-01", 2), ("2021-04-01", 20)]
    reports = [build_report(day, type="fire", deaths=1) for day, n in fires for _ in range(n)]
    create_many(reports, by=None)
    Source.objects.filter(slug="department").update(first_year=2019)
    Exposure.objects.create(year=2021, vessels=4000, credit="Assumed")
    Criterion.objects.create(name="Assumed limit", deaths=10, frequency_per_year=0.1)

    text = " ".join(report("2021", "--source", "department", "--where", "type=fire"))

    assert "20 in 2021 and 2 in 2020. This is a rise" in text
    assert "between 12.2 and 30.9 accidents a year" in text  # Garwood's limits for 20
    assert "5.0 accidents per 1,000 vessels (95% interval 3.1 to 7.7)" in text
    assert "In 2019–2021, accidents that killed 1 or more averaged 8.00 a year" in text
    assert "goes above the line “Assumed limit”" in text
    assert "Accidents against the year before < 0.001 Beyond chance" in text


def test_a_tree_borrowed_from_unverified_records_marks_the_report(report):
    make_accepted(date="2020", source="press", source_ref="x", type="grounding", causes=["PV"])
    pages = report("2021", "--source", "department", "--where", "type=grounding")
    assert all("Contains unverified records" in page for page in pages)


def test_recommendations_of_another_origin_are_printed_too(report, monkeypatch):
    advice = recommendations.Pending("Fit radar", "Owners", "Fog study", "/", None, "Open")
    monkeypatch.setattr(recommendations, "ORIGINS", [lambda scope: [advice]])
    assert "Fog study Fit radar Owners – Open" in " ".join(report("2021", "--where", "type=fire"))
