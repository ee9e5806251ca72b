import hashlib
import json
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from accidents import services as register
from accidents.models import InvolvedVessel, Recommendation, Source
from accidents.selection import Selection
from analysis.blocks import Document
from noupath.jobs.models import Job
from noupath.letterhead.models import Letterhead
from reports.office import passages
from reports.publishing import services, storing
from reports.publishing.models import Draft, Edition
from reports.yearly import YearlyReport
from tests.factories import make_accepted
from tests.world import MARKER, World, pages_of, text_of

pytestmark = pytest.mark.django_db
FIRES = {
    "from": "2021",
    "source": "department",
    "type": "fire",
    "language": "en",
    "extent": "short",
}


@pytest.fixture(autouse=True)
def files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: [path for path in tmp_path.rglob("*") if path.is_file()]


def fires(by, source="department", language="en", year=2021):
    """Short, which saves most of the time."""
    selection = Selection([source] if source else [], year, year, filters={"type": ["fire"]})
    return services.make_draft(selection, by=by, language=language, extent="short")


def test_the_page_gives_a_pdf_and_a_workbook_without_personal_details(client_of):
    world = World()
    client = client_of(world.analyst)
    asked = FIRES | {"type": "", "publisher": "<b>Department</b>"}

    page = client.post("/reports/", asked, follow=True)

    address = Draft.objects.get().get_absolute_url()
    assert page.redirect_chain[-1][0] == address
    assert "in the one accident recorded from 1 January 2021" in page.text
    assert f'href="{world.accepted.get_absolute_url()}"' in page.text
    assert "<b>Department" not in page.text
    for extension in storing.EXTENSIONS:
        file = client.get(f"{address}report.{extension}")
        assert f"noupath-2021-source-department-short-en.{extension}" in file["Content-Disposition"]
        text = text_of(file)
        assert "Mark the channel." in text
        assert MARKER not in text


@pytest.mark.parametrize(
    ("asked", "sentence"),
    [
        ({"from": ""}, "Enter the year of the report."),
        ({"from": "20x1"}, "“20x1” is not a year"),
        ({"to": "2020"}, "first year cannot come after"),
        ({"source": "nowhere"}, "“nowhere” is not known"),
        ({"source": "", "ticked": "press"}, "Tick at least one source"),
        ({"since": "2022-01-01"}, "must lie in the years of the report"),
        ({"season": "spring"}, "“spring” is not known"),
        ({"language": "fr"}, "Select a valid choice"),
    ],
)
def test_a_bad_request_is_explained_and_makes_nothing(client_of, analyst, files, asked, sentence):
    page = client_of(analyst).post("/reports/", FIRES | asked)
    assert page.status_code == 400
    assert sentence in page.text
    assert files() == []


def test_a_correction_leaves_an_edition_alone_and_its_revision_lists_what_moved(
    client_of, administrator
):
    client = client_of(administrator)
    accident = make_accepted(type="fire", deaths=4, district="chandpur")
    client.post(f"{fires(administrator).get_absolute_url()}publish/")
    first = Edition.objects.get()
    published = client.get(f"{first.get_absolute_url()}report.pdf").getvalue()
    assert hashlib.sha256(published).hexdigest() in client.get(first.get_absolute_url()).text

    accident.deaths = 6
    register.update_report(accident, by=administrator, version=accident.version, reason="Found")
    make_accepted(type="fire", deaths=1, district="bhola")
    address = f"{fires(administrator).get_absolute_url()}publish/"
    assert client.post(address).status_code == 400
    page = client.post(address, {"reason": "Two bodies were found"}, follow=True)

    assert "2021, edition 2" in page.text
    assert "4 → 7" in page.text
    revision = " ".join(pages_of(storing.read_file(Edition.objects.get(number=2), "pdf")))
    moved = revision[revision.index("Reason for this revision: Two bodies were found") :]
    assert "Total: 2021 Accidents 1 → 2; Deaths 4 → 7" in moved
    assert "District: Chandpur Deaths 4 → 6" in moved
    assert "District: Bhola Accidents 0 → 1; Deaths 0 → 1" in moved
    assert "Monsoon (Jun" not in moved
    assert client.get(f"{first.get_absolute_url()}report.pdf").getvalue() == published
    assert "A later edition replaces this one" in client.get(first.get_absolute_url()).text
    frozen = json.loads(storing.read_file(first, "json"))
    assert frozen["selection"] == "from=2021&to=2021&source=department&type=fire"
    assert frozen["tallies"][0]["values"]["deaths"] == 4


@pytest.mark.parametrize(
    ("source", "mark"),
    [("press", "Contains unverified records"), ("sample", "Contains synthetic records")],
)
def test_doubtful_sources_need_a_choice_and_mark_every_page(administrator, source, mark):
    draft = fires(administrator, source)
    with pytest.raises(ValidationError, match="unverified or synthetic"):
        services.publish(draft, by=administrator)
    edition = services.publish(draft, by=administrator, accept_mark=True)
    assert all(mark in page for page in pages_of(storing.read_file(edition, "pdf")))


def test_only_what_was_read_in_the_draft_is_published(administrator, analyst):
    accident = make_accepted(type="fire", deaths=3, parts=[InvolvedVessel(name="Launch A")])
    vessel, advice = accident.vessels.get(), Recommendation(text="Carry water", addressee="Owners")
    key = passages.section_key(fires(analyst).selection, "foreword")

    def amend(row, **fields):
        accident.refresh_from_db()
        vars(row).update(fields)
        parts = [] if row is accident else [row]
        register.update_report(
            accident, by=administrator, version=accident.version, save=parts, reason="Inquiry"
        )

    for change in (
        lambda: amend(vessel, name="Launch B"),
        lambda: amend(accident, day=5),
        lambda: amend(accident, injured=0),
        lambda: amend(advice),
        lambda: passages.save_passage(key, by=analyst, version=0, text="A foreword"),
        lambda: Letterhead.objects.create(name="Example office"),
    ):
        draft = fires(analyst)
        change()
        with pytest.raises(ValidationError, match="register has changed"):
            services.publish(draft, by=administrator)
    with pytest.raises(PermissionDenied):
        services.publish(draft, by=analyst)
    assert not Edition.objects.exists()


def test_a_whole_report_with_its_trees_comes_out_the_same_and_is_published(administrator):
    draft = services.make_draft(Selection([], 2014, 2021), by=administrator, language="bn")
    assert services.publish(draft, by=administrator, accept_mark=True).number == 1


def test_a_period_has_one_series_whatever_the_sources_and_the_language(client_of, administrator):
    def published(language, reason=""):
        draft = fires(administrator, None, language)
        return services.publish(draft, by=administrator, reason=reason, accept_mark=True)

    def is_superseded(edition):
        return "Superseded" in client_of(administrator).get(edition.get_absolute_url()).text

    english, bangla = published("en"), published("bn")
    assert (english.number, bangla.number, is_superseded(english)) == (1, 1, False)
    Source.objects.create(slug="police", name="River police")
    make_accepted(type="fire", deaths=5, source="police", source_ref="1")
    with pytest.raises(ValidationError, match="Say why"):
        published("en")
    second = published("en", "A new source")

    assert (second.number, is_superseded(bangla), is_superseded(second)) == (2, True, False)
    assert "River police" in dict(storing.read_figures(second).details)["Sources"]
    translation = published("bn")
    assert (translation.number, translation.reason) == (2, "A new source")
    listed = client_of(administrator).get("/reports/").text
    assert listed.count("Superseded") == 2
    assert "Type: Fire" in listed


def test_a_period_that_has_not_ended_needs_a_choice(client_of, administrator):
    draft = fires(administrator, year=timezone.localdate().year + 4)
    with pytest.raises(ValidationError, match="has not ended"):
        services.publish(draft, by=administrator)
    address = f"{draft.get_absolute_url()}publish/"
    assert client_of(administrator).post(address).status_code == 400
    client_of(administrator).post(address, {"accept_unfinished": "on"})
    assert Edition.objects.get().number == 1


def test_what_release_0_1_0_stored_and_queued_is_published_and_revised(administrator):
    """Its drafts name the default sources, have no series, and lack the newer dimensions."""
    query = "from=2021&to=2021&source=department&source=press&source=quraishi-2019&type=fire"
    figures = fires(administrator, None)
    tallies = [
        t
        for t in storing.read_figures(figures).tallies
        if t.key.startswith(("total", "type", "year"))
    ]
    old = Draft(query=query, language="en", made_by=administrator)
    storing.store(old, YearlyReport(Document("As 0.1.0 laid it out", []), [], tallies, []))

    services.publish_job(Job(owner=administrator), draft_id=old.pk, reason="", accept_mark=True)

    assert Edition.objects.get().checksums == old.checksums
    Edition.objects.update(query=query, series="")
    assert Edition.objects.get().query_for_today() == "from=2021&to=2021&type=fire"
    second = services.publish(
        fires(administrator, None), by=administrator, reason="Layout", accept_mark=True
    )
    assert second.number == 2
    assert "The counts are the same" in pages_of(storing.read_file(second, "pdf"))[-1]


def test_a_draft_is_published_once_even_in_a_race(administrator, files, monkeypatch):
    draft = fires(administrator)
    services.publish(draft, by=administrator)
    with pytest.raises(ValidationError, match="has been published since"):
        services.publish(draft, by=administrator, reason="Again")
    monkeypatch.setattr(services, "editions_like", lambda draft: [])
    with pytest.raises(ValidationError, match="has just published"):
        services.publish(draft, by=administrator)
    assert len(files()) == 6


def test_a_report_keeps_its_files_when_a_lost_connection_hides_its_commit(
    analyst, files, monkeypatch
):
    def lose_connection(_draft):
        raise OperationalError

    monkeypatch.setattr(Draft, "save", lose_connection)
    with pytest.raises(OperationalError):
        fires(analyst)
    assert len(files()) == 3


def test_a_file_that_was_altered_or_lost_is_not_handed_out(client_of, analyst):
    draft = fires(analyst)
    with default_storage.open(f"{draft.storage_name}.pdf", "ab") as file:
        file.write(b" ")
    default_storage.delete(f"{draft.storage_name}.json")
    for address in (f"{draft.get_absolute_url()}report.pdf", draft.get_absolute_url()):
        assert "does not match its checksum" in client_of(analyst).get(address).text


def test_old_drafts_are_cleared_away_and_editions_stay(administrator, files):
    edition = services.publish(fires(administrator), by=administrator)
    for model in (Draft, Edition):
        model.objects.update(made_at=timezone.now() - timedelta(days=services.DRAFT_DAYS + 1))
    assert [fires(administrator)] == list(Draft.objects.all())
    assert len(files()) == 6
    assert storing.read_file(edition, "pdf").startswith(b"%PDF")


def test_the_list_takes_no_more_queries_for_more_editions(client_of, analyst):
    client, counts = client_of(analyst), []
    for years in ([2001], range(2002, 2008)):
        for year in years:
            row = {"query": f"from={year}&to={year}&source=press", "storage_name": year}
            Edition.objects.create(number=1, language="bn", checksums={}, made_by=analyst, **row)
        with CaptureQueriesContext(connection) as queries:
            assert f"{year}, edition 1" in client.get("/reports/").text
        counts.append(len(queries))
    assert counts[1] <= counts[0]
