"""Markers in every text column that the database has. The privacy classes are never consulted."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.db import DatabaseError, connection, transaction

from accidents import search
from accidents.importing.models import Import
from accidents.models import Accident, InvolvedVessel, Vessel
from accidents.privacy.erasing import erase
from accidents.privacy.mentions import find_mentions
from noupath import database_log
from tests.factories import file_draft, make_accepted
from tests.world import World, text_of

NAME = "Zqx Tn"
#: What an analyst may read of a report. Any other column, a new one too, must be withheld.
OPEN_TO_ANALYSTS = re.compile(
    r"accident\.(source_ref|place|river|landmark|\w+_as_recorded|source_urls)"
    r"|involvedvessel\.(name|registration_number|nationality|call_sign|certificate_issued_at"
    r"|\w+_as_recorded|classed_by|operating_route|departure|destination)"
    r"|recommendation\.(text|addressee)"
)
#: The program writes these, so nobody can type a name into them.
WRITTEN_BY_THE_PROGRAM = re.compile(
    r"number|idempotency_key|file|content_type|sha256|digest|salt|history_type|action|followed_by"
    r"|derived"
)


def text_columns():
    """Of the tables that hold a report, its parts or their history."""
    queries = {
        "sqlite": "SELECT name, type FROM pragma_table_info(%s)",
        "postgresql": "SELECT column_name, data_type FROM information_schema.columns "
        "WHERE table_name = %s AND is_generated = 'NEVER'",
    }
    for table in connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute(queries[connection.vendor], [table])
            kinds = dict(cursor.fetchall())
        if "accident_id" in kinds or table.endswith(("_accident", "_historicalaccident")):
            for name, kind in kinds.items():
                if re.search("(?i)char|text", kind) and not WRITTEN_BY_THE_PROGRAM.fullmatch(name):
                    yield table, name, "accident_id" if "accident_id" in kinds else "id"


def plant(accident, marker_for):
    """Return the columns that took a marker. A constraint keeps it out of a list of choices."""
    planted = {}
    columns = sorted(text_columns(), key=lambda it: "historical" in it[0])
    for number, (table, column, key) in enumerate(columns):
        if "historical" in table and (table.replace("historical", ""), column) not in planted:
            continue  # history has no constraints, so it takes only what its own table took
        marker = marker_for(number)
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute(
                    f'UPDATE {table} SET "{column}" = %s WHERE {key} = %s', [marker, accident.pk]
                )
                if cursor.rowcount:
                    planted[table, column] = marker
        except DatabaseError:
            continue
    return planted


def columns_holding(word):
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names(cursor):
            cursor.execute(f'SELECT * FROM "{table}"')
            names = [column[0] for column in cursor.description]
            for row in cursor.fetchall():
                for name, value in zip(names, row, strict=True):
                    if word in json.dumps(value, default=str).lower():
                        yield f"{table}.{name}"


def test_a_name_is_erased_from_every_text_column(db):
    world = World()
    planted = plant(world.accepted, lambda number: f"by {NAME}")
    assert len(planted) > 90

    erase(find_mentions(NAME), by=world.administrator, reason="Request 1")

    assert set(columns_holding("zqx tn")) == set()
    assert not Accident.objects.filter(search.matching(NAME)).exists()


def test_an_analyst_reads_only_the_open_columns(db, client_of, api_of):
    world = World()
    planted = plant(world.accepted, lambda number: f"Qz{number}q")
    pk, browser, api = world.accepted.pk, client_of(world.analyst), api_of(world.analyst)
    pages = [f"/accidents/{pk}/{page}" for page in ("", "history/", "history/4/")] + ["/accidents/"]
    answers = [*map(browser.get, pages), api.get(f"/api/v1/accidents/{pk}/")]
    answers += [browser.get(f"/accidents/export/accidents.{it}") for it in ("json", "csv")]
    assert {answer.status_code for answer in answers} == {200}
    shown = " ".join(map(text_of, answers))

    seen = {
        f"{table.split('_')[1].removeprefix('historical')}.{column}"
        for (table, column), marker in planted.items()
        if marker in shown
    }

    assert {"accident.place", "involvedvessel.name"} <= seen
    assert [name for name in sorted(seen) if not OPEN_TO_ANALYSTS.fullmatch(name)] == []


def test_a_name_in_an_open_field_leaves_the_title_and_the_list_of_vessels(db, administrator):
    words = "Negligence of master Test Person"
    boat = InvolvedVessel(name="Boat of Test Person")
    accident = make_accepted(
        type="", type_as_recorded=words, landmark="Test Person's house", parts=[boat]
    )

    erase(find_mentions("Test Person"), by=administrator, reason="Request 2")

    accident.refresh_from_db()
    assert (accident.type_as_recorded, accident.landmark) == (
        "Negligence of master [***]",
        "[***]'s house",
    )
    assert list(columns_holding("test person")) == []
    assert not Vessel.objects.filter(search.matching("Tast Parson")).exists()


def test_only_the_upload_that_holds_the_name_is_discarded(
    clerk, administrator, django_capture_on_commit_callbacks
):
    holding, other = (
        Import.objects.create(filename="a.csv", by=clerk, findings={"n": 1}) for _ in "ab"
    )
    holding.upload.save("a.csv", ContentFile(f"Date,Master\n2019,{NAME}\n".encode()))
    other.upload.save("b.csv", ContentFile(b"Date,Master\n2019,Another Name\n"))

    with django_capture_on_commit_callbacks(execute=True):
        erase(find_mentions(NAME), by=administrator, reason="Request 3")

    holding.refresh_from_db()
    other.refresh_from_db()
    assert (bool(holding.upload), bool(other.upload), other.findings) == (False, True, {"n": 1})


@pytest.mark.django_db(transaction=True)
def test_an_erasure_during_a_long_read_is_said_to_be_pending_and_then_finished(
    sqlite, clerk, administrator, client_of
):
    def is_on_disk():
        return any(b"Zqx Longread" in f.read_bytes() for f in file.parent.glob(f"{file.name}*"))

    file = Path(connection.settings_dict["NAME"])
    file_draft(clerk, narrative="Zqx Longread fell.")
    with closing(sqlite3.connect(file, isolation_level=None)) as export:
        export.execute("BEGIN")
        export.execute("SELECT count(*) FROM accidents_accident").fetchall()
        erase(find_mentions("Zqx Longread"), by=administrator, reason="Request 4")
        assert "erasure is not finished" in client_of(administrator).get("/accidents/erase/").text

    database_log.finish_pending()

    assert not database_log.is_pending()
    assert not is_on_disk()
