import codecs
import csv
import datetime
import io
import json
import zipfile

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from accidents import services
from accidents.choices import AccidentType
from accidents.exporting.formats import FORMATS
from accidents.exporting.records import Export
from accidents.models import Accident, InvolvedVessel, Source
from accidents.report import Report
from analysis.sample import generate_sample
from tests.factories import file_draft, make_accepted
from tests.registers import imported, run_import, tally
from tests.world import MARKER, World, full_report, text_of

pytestmark = pytest.mark.django_db

OF_THE_REGISTER = {
    *("id", "accident_id", "source_id", "source_ref", "number", "version", "search_text"),
    *("created_by_id", "vessel_id", "aboard_id", "file"),
}


def export(accidents, ending, personal=True):
    return b"".join(FORMATS[ending].write(Export(accidents, personal=personal)))


def contents(accidents):
    """Every column of every row, read from the models and not through the export."""
    reports = Report.load_many([accident.pk for accident in accidents])
    return [
        [
            {
                f.attname: getattr(row, f.attname)
                for f in row._meta.fields
                if f.attname not in OF_THE_REGISTER
            }
            for row in reports[accident.pk].rows
        ]
        for accident in accidents
    ]


def test_json_carries_a_whole_report_with_its_people_status_and_attachment(clerk):
    original = services.create_report(full_report(causes={"PV": 0.7, "OVL": 0.3}), by=clerk)
    file = export(Accident.objects.filter(pk=original.pk), "json")
    assert run_import(file).errors == []
    copy = Accident.objects.get(source__slug="old")
    assert contents([copy]) == contents([original])
    assert (copy.source_ref, copy.people.get().aboard.name) == (original.number, "Test launch")
    assert copy.attachments.get().file.read() == original.attachments.get().file.read()
    assert tally(run_import(file, "department")) == (0, 0, 1, 0)


def test_without_a_source_records_return_to_their_own_with_their_numbers(clerk):
    with transaction.atomic():
        Source.objects.create(slug="port", name="Port", credit="By the port", is_verified=True)
        make_accepted(source="port", source_ref="7")
        number = file_draft(clerk).number
        file = export(Accident.objects.all(), "json")
        transaction.set_rollback(True)
    assert tally(run_import(file, "")) == (2, 0, 68, 0)
    port = imported("port").get()
    assert (port.source_ref, port.source.credit, port.source.is_verified) == (
        "7",
        "By the port",
        True,
    )
    assert Accident.objects.get(number=number).status == "draft"
    assert file_draft(clerk).number > number


@pytest.mark.parametrize("ending", FORMATS)
def test_each_format_is_imported_again_without_a_mapping_or_a_change(ending):
    originals = Accident.objects.order_by("pk")[:]
    file, meant = export(originals, ending), contents(originals)
    outcome = run_import(file)
    assert (tally(outcome), outcome.warnings) == ((68, 0, 0, 0), [])
    assert contents(imported()) == meant


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_synthetic_records_stay_synthetic(ending):
    list(generate_sample(30, seed=1))
    file = export(imported("sample"), ending)
    assert run_import(file, "press").rejected_rows == 30
    run_import(file)
    assert Source.objects.get(slug="old").is_synthetic
    assert contents(imported()) == contents(imported("sample"))


TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\r"), max_size=30)
COUNT = st.none() | st.integers(0, 100_000)
ACCIDENTS = st.fixed_dictionaries(
    {
        "date": st.tuples(
            st.dates(datetime.date(1800, 1, 1), datetime.date(2025, 1, 1)),
            st.sampled_from([4, 7, 10]),
        ).map(lambda pair: pair[0].isoformat()[: pair[1]]),
        "time": st.none() | st.times(),
        "type": st.sampled_from(["", *AccidentType.values]),
        "followed_by": st.none() | st.lists(st.sampled_from(AccidentType.values), max_size=2),
        "place": TEXT | st.sampled_from(["-", "NULL", "=1+1", "'=", "সদরঘাট"]),
        "narrative": TEXT,
        "deaths": COUNT,
        "deaths_approximate": st.booleans(),
        "sea_state": st.none() | st.integers(0, 9),
        "latitude": st.floats(-90, 90).filter(bool),
        "longitude": st.floats(-180, 180).filter(bool),
        "parts": st.lists(
            st.builds(InvolvedVessel, name=TEXT, length_m=st.none() | st.floats(0.5, 500)),
            max_size=3,
        ),
    }
)


@settings(max_examples=15, suppress_health_check=[HealthCheck.too_slow])
@given(st.lists(ACCIDENTS, min_size=1, max_size=4))
def test_json_export_then_import_loses_nothing(accidents):
    with transaction.atomic():
        for fields in accidents:
            make_accepted(**fields)
        run_import(export(imported("department"), "json"))
        copied, meant = contents(imported()), contents(imported("department"))
        transaction.set_rollback(True)
    assert copied == meant


def test_a_mistyped_json_value_is_rejected_with_its_record_and_item():
    document = json.loads(export(imported("quraishi-2019"), "json"))
    document["accidents"][1] |= {"deaths": 2.5, "district": "atlantis", "daeths": 1}
    errors = run_import(json.dumps(document)).errors
    assert {(e.row, e.column) for e in errors} == {(2, "deaths"), (2, "district"), (2, "daeths")}


@pytest.mark.parametrize("place", ["=1+1", "+880", "-5", "@SUM(A1)"])
def test_text_stays_text_and_bangla_opens_in_excel(place):
    make_accepted(place=place, river="মেঘনা", latitude=-1.5, longitude=90)
    file = export(imported("department"), "csv")
    assert file.startswith(codecs.BOM_UTF8)
    (row,) = csv.DictReader(io.StringIO(file.decode("utf-8-sig")))
    assert [row[n] for n in ("place", "river", "latitude", "deaths")] == [
        f"'{place}",
        "মেঘনা",
        "-1.5",
        "",
    ]
    run_import(file)
    assert imported().get().place == place

    book = export(imported("department"), "xlsx")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_index(0)
    assert {place, "মেঘনা", datetime.date(2021, 4, 4)} <= set(sheet.to_python()[1])


def test_geojson_puts_longitude_first_and_keeps_accidents_without_a_position():
    make_accepted(latitude=23.2, longitude=90.6)
    make_accepted()
    features = json.loads(export(imported("department"), "geojson"))["features"]
    assert [f["geometry"] for f in features] == [
        {"type": "Point", "coordinates": [90.6, 23.2]},
        None,
    ]


def test_the_dictionary_explains_every_column_and_item(tmp_path):
    services.create_many([full_report()], by=None)
    flags = ("--format", "csv", "--out", tmp_path / "a", "--dictionary", tmp_path / "d")
    call_command("export_register", *flags, stdout=io.StringIO())
    rows, entries = (
        list(csv.reader(io.StringIO((tmp_path / n).read_text("utf-8-sig")))) for n in "ad"
    )
    assert (len(rows), rows[0]) == (70, [entry[0] for entry in entries[1:]])
    document = json.loads(export(imported("department"), "json"))
    items = set()
    for name, value in document["accidents"][0].items():
        items |= {f"{name}.{key}" for key in value[0]} if isinstance(value, list) else {name}
    assert items == {entry["name"] for entry in document["dictionary"]}


def test_personal_details_leave_only_when_asked_for_by_a_role_that_may_see_them(client_of):
    world = World()
    reviewer, analyst = client_of(world.reviewer), client_of(world.analyst)
    for ending in FORMATS:
        url = f"/accidents/export/accidents.{ending}?source=department"
        assert MARKER in text_of(reviewer.get(f"{url}&personal=1"))
        assert MARKER not in text_of(reviewer.get(url)) + text_of(analyst.get(url))
        assert analyst.get(f"{url}&personal=1").status_code == 403
    world.clerk.groups.add(*world.analyst.groups.all())
    everything = "/accidents/export/accidents.csv?personal=1"
    assert client_of(world.clerk).get(everything).status_code == 403
    assert client_of(world.clerk).get(f"{everything}&source=department").status_code == 200


def test_the_lists_filters_reach_a_streamed_file_in_a_fixed_number_of_queries(analyst, client_of):
    browser, queries = client_of(analyst), []
    assert "/accidents/export/?type=fire" in browser.get("/accidents/?type=fire&page=1").text
    for query, count in [("type=fire", 2), ("type=collision", 27)]:
        with CaptureQueriesContext(connection) as asked:
            response = browser.get(f"/accidents/export/accidents.json?{query}")
            assert response.streaming
            assert len(json.loads(response.getvalue())["accidents"]) == count
        queries.append(len(asked))
    assert queries[0] == queries[1]
    assert browser.get("/accidents/export/accidents.csv?type=wrong").status_code == 400
