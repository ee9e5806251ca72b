"""What a director reads. These look at the blocks, and print only where pages are the point."""

import io

import pytest
from python_calamine import CalamineWorkbook

from accidents.models import InvolvedVessel, Recommendation, Source, VesselType
from accidents.selection import Selection
from accidents.services import create_many
from analysis.blocks import Bullets, Heading, table_of
from analysis.models import StoredModel
from noupath.letterhead.models import Letterhead
from reports import pdf, workbook
from reports.extent import Extent
from reports.office import passages
from reports.yearly import Imprint, outline, write_report
from tests.factories import build_report, make_accepted
from tests.world import pages_of

pytestmark = pytest.mark.django_db
OURS = Selection(["department"], 2021, 2021)


def short(selection=OURS):
    return write_report(selection, Imprint(extent=Extent.SHORT))


def words(report):
    blocks = report.document.blocks
    texts = [b.items if isinstance(b, Bullets) else [getattr(b, "text", "")] for b in blocks]
    return " ".join(str(text) for own in texts for text in own)


def table(report, title):
    return next(t for b in report.document.blocks if (t := table_of(b)) and t.title == title)


@pytest.mark.parametrize(
    ("tolls", "opening"),
    [
        ([], "No accidents are recorded from 1 January 2021"),
        ([None], "It is not known whether anybody died in the one accident recorded"),
        ([0], "No death is known in the one accident recorded"),
        ([1], "One person died in the one accident recorded"),
        ([1, None], "At least one person died in the 2 accidents recorded"),
        ([38, 2], "40 people died in the 2 accidents recorded"),
    ],
)
def test_a_year_of_few_accidents_describes_each_and_ranks_nothing(tolls, opening):
    for deaths in tolls:
        make_accepted(type="fire", deaths=deaths, causes=["OVL"], district="bhola")
    report = short()
    text = words(report)
    assert report.findings[0].startswith(opening)
    assert text.count("Place: Test ghat, Bhola. Causes: Overloading.") == len(tolls)
    assert not any(part in text for part in ("most frequent", "tied", " of the 1 ", "100%"))
    assert text.count("There is nothing more to report") == 1


def test_a_new_registers_report_leads_with_its_fire_and_leaves_old_trees_undrawn():
    bulkhead = VesselType.objects.get(name__icontains="bulkhead")
    vessels = [InvolvedVessel(vessel_type=bulkhead), InvolvedVessel(name="Launch A")]
    make_accepted(type="fire", deaths=38, deaths_at_least=True, parts=vessels)
    make_accepted(deaths=0)
    report = write_report(OURS)
    assert report.findings[1].startswith(
        "4 April 2021: fire, at least 38 dead · an unnamed vessel (sand carrier, bulkhead) and "
        "Launch A · Test ghat"
    )
    assert "Its top value is 0.0218" in words(report)
    assert len(pages_of(pdf.render(report.document))) <= 9


def test_a_share_is_the_tables_and_a_missing_type_is_explained():
    create_many([build_report() for _ in range(3)], by=None)
    make_accepted(type="", causes=["OVL"])
    report = short()
    assert "most frequent type of accident: 3 of 4 (75%)" in words(report)
    assert table(report, "Accidents by type").rows[0][:3] == ["Collision", 3, 0.75]
    assert "no recorded type have these leading causes: Overloading" in words(report)


def test_a_vessel_type_is_involved_whether_or_not_it_was_first():
    for slugs in (["ferry", "launch"], ["barge", "launch"], ["launch", "launch"]):
        make_accepted(
            parts=[InvolvedVessel(vessel_type=VesselType.objects.get(slug=s)) for s in slugs]
        )
    assert "Launch was the vessel type most often involved: in 3 of the 3" in words(short())


def test_others_counts_stand_beside_ours_and_only_for_the_whole_country():
    Source.objects.filter(slug="department").update(first_year=2021)
    make_accepted(deaths=2)
    report = short(Selection([], 2021, 2021))
    text = words(report)
    assert "range from 39 accidents (Department of Shipping) to 182 (Bangladesh Jatri" in text
    rows = table(report, "Counts published by others").rows
    assert [row[2:4] for row in rows] == [[1, 2], [39, 146], [65, 199], [77, 217], [182, 311]]
    assert "9 accidents are known from elsewhere" in text  # the press list's rows of 2021
    assert "182" not in words(short(Selection([], 2021, 2021, filters={"type": ["fire"]})))


def test_a_bad_year_with_every_text_written_keeps_its_first_part_to_twelve_pages(analyst):
    districts = ["bhola", "chandpur", "dhaka", "barguna", "khulna", "feni", "sylhet", "bogura"]
    reports = [
        build_report(
            f"{2021 - n % 2 * (n % 5)}-{n % 12 + 1}-03",
            [
                InvolvedVessel(name=f"Launch {n}"),
                Recommendation(text="Mark it. " * 18, addressee="BIWTA"),
            ],
            ["OVL", "FMM", "PV"],
            type=["fire", "collision", "capsize", "sinking"][n % 4],
            deaths=n,
            district=districts[n % 8],
            route_class="I",
        )
        for n in range(50)
    ]
    create_many(reports, by=None)
    Source.objects.filter(slug="department").update(first_year=2017)
    year = Selection([], 2021, 2021)
    for section in outline.OPENING | outline.SECTIONS:
        text = "We will act on this. " * (140 if section == "foreword" else 15)
        passages.save_passage(passages.section_key(year, section), by=analyst, version=0, text=text)
    Letterhead.objects.create(name="Example office")

    pages = pages_of(pdf.render(short(year).document))

    assert "Example office" in pages[0]
    assert len(pages) <= 12
    assert not any("p-value" in page or "Annex:" in page for page in pages)
    assert table(short(year), "Accidents by district: the first 6").rows[6][0] == "All others (2)"
    whole = write_report(year).document.blocks
    assert (
        sum(isinstance(b, Heading) and b.level == 4 for b in whole) == 29
    )  # all of 2021 but n = 0


def test_a_starter_tree_has_a_probability_once_its_causes_are_coded():
    make_accepted(type="sinking", causes=["OVL"])
    report = write_report(OURS, Imprint(extent=Extent.ALL_TREES))
    assert "no probability until causes are coded for them: Fire" in words(report)
    assert "tree/capsize-or-sinking" in [tally.key for tally in report.tallies]


def test_no_two_sheets_have_one_title():
    report = write_report(Selection([], 2021, 2021), Imprint(extent=Extent.ALL_TREES))
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook.render(report.document)))
    titles = [book.get_sheet_by_name(name).to_python()[0][0] for name in book.sheet_names]
    assert len(set(titles)) == len(titles)
    assert f"{StoredModel.objects.get(slug='grounding')}: Key figures" in titles
