import datetime
import json

import pytest
from django.db import transaction

from accidents import services
from accidents.exporting.formats import FORMATS
from accidents.exporting.records import Export
from accidents.importing.files import read_workbook
from accidents.importing.mapping import Mapping
from accidents.models import Accident
from tests.fuzzing.damage import damaged_file, fuzz
from tests.installations import ROOT
from tests.registers import as_csv, as_ods, as_xlsx, run_import
from tests.world import full_report

ROWS = [
    [
        "No",
        "Date",
        "Time",
        "Type",
        "Vessel",
        "Length",
        "District",
        "Latitude",
        "Longitude",
        "Deaths",
    ],
    [1, datetime.date(1997, 11, 7), "18:15", "Collision", "Alpha", "30 m", "Dhaka", 23.7, 90.4, 5],
    [2, "8/11/1997", "6 am", "Fire", "বেটা", 12.5, "চাঁদপুর", "23° 15′ N", "90° 39′ E", "about 20"],
]


def import_and_undo(content, **options):
    with transaction.atomic():
        outcome = run_import(content, skip_rejected=True, **options)
        transaction.set_rollback(True)
    return outcome


@pytest.mark.parametrize("write", [as_xlsx, as_ods, None], ids=["xlsx", "ods", "xls"])
def test_a_damaged_workbook_is_read_or_refused(write):
    sample = (
        write(ROWS) if write else (ROOT / "tests/accidents/importing/register.xls").read_bytes()
    )
    fuzz(read_workbook, [sample], damaged_file, rounds=100)


def test_a_damaged_table_is_imported_or_refused(db):
    samples = [as_csv(ROWS).encode(), as_csv(ROWS, "\t").encode(), as_xlsx(ROWS)]
    assert [import_and_undo(sample).created for sample in samples] == [2, 2, 2]
    fuzz(import_and_undo, samples, damaged_file, rounds=20)


def test_a_damaged_export_is_imported_or_refused(clerk):
    filed = Accident.objects.filter(pk=services.create_report(full_report(), by=clerk).pk)
    samples = [
        b"".join(FORMATS[name].write(Export(filed, personal=True))) for name in ("json", "geojson")
    ]
    assert import_and_undo(samples[0]).created == 1
    fuzz(import_and_undo, samples, damaged_file, rounds=25)


def test_a_damaged_mapping_is_used_or_refused(db):
    def use(content):
        import_and_undo(as_csv(ROWS), mapping=Mapping.read(content).definition)

    mapping = {
        "columns": {"Vessel": "vessel1_name", "No": "source_ref"},
        "values": {"type": {"Fire": "fire"}},
        "constants": {"river": "Meghna"},
        **{"units": {"Length": "ft"}, "bijoy": {"Vessel": False}, "encoding": "utf-8"},
        **{"header_row": 1, "tolls": "added", "skipped_sheets": ["Notes"]},
    }
    fuzz(use, [json.dumps(mapping).encode()], damaged_file, rounds=20)
