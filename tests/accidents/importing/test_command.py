import csv
import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.db.models import Sum

from noupath.paths import FIXTURES
from tests.registers import imported

pytestmark = pytest.mark.django_db


def run(path, *arguments):
    call_command("import_register", path, *arguments, "--json", stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


@pytest.mark.parametrize(
    ("name", "source", "rows", "accidents"),
    [("press-accidents.csv", "press", 59, 59), ("grounding-accidents.csv", "quraishi-2019", 66, 9)],
)
def test_a_bundled_file_is_found_unchanged_in_a_new_database(name, source, rows, accidents):
    meant = {"rows": rows, "created": 0, "updated": 0, "unchanged": accidents}
    meant |= {"rejected": [], "warnings": []}
    assert meant.items() <= run(FIXTURES / name, "--source", source).items()


def test_a_refused_file_fails_and_its_marked_copy_can_be_mended_and_imported(tmp_path):
    (path := tmp_path / "old.csv").write_text("Title\nDate;Place;Deaths\n1997;=A;x\n1998;B;2\n")
    with pytest.raises(CommandError, match="row 3, column “Deaths”"):
        run(path, "--source", "old", "--problems", marked := tmp_path / "marked.csv")
    text = marked.read_text("utf-8-sig")
    assert text.splitlines()[2].startswith("Error (Deaths): “x” is not a count.")
    marked.write_text(text.replace("'=A;x", "'=A;1"), "utf-8")
    assert run(marked, "--source", "old")["warnings"] == []
    assert list(imported().values_list("place", "deaths")) == [("=A", 1), ("B", 2)]


def test_a_saved_mapping_is_used_again_and_an_import_is_undone_by_its_number(tmp_path):
    (path := tmp_path / "old.csv").write_text("When,Toll\n3/4/1997,2\n")
    (mapping := tmp_path / "m.json").write_text('{"columns": {"When": "date", "Toll": "deaths"}}')
    flags = ("--mapping", mapping, "--date-order", "month-first", "--save-mapping", "mine")
    run(path, "--source", "old", "--dry-run", *flags)
    number = run(path, "--source", "old", "--mapping", "mine")["import"]
    assert imported().values_list("month", "deaths").get() == (3, 2)
    call_command("undo_import", number, stdout=io.StringIO())
    assert not imported()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--source", "two words"], "cannot be the key"),
        (["--source", "old", "--mapping", "absent"], "neither a file nor a saved mapping"),
        (["--source", "old", "--encoding", "absent"], "no such encoding"),
        ([], "does not name its sources"),
    ],
)
def test_a_wrong_option_is_refused_in_a_sentence(arguments, words):
    with pytest.raises(CommandError, match=words):
        run(FIXTURES / "press-accidents.csv", *arguments)


def test_maritime_nz_comes_in_whole_with_each_events_injured_counted_once(samples):
    path = samples / "registers" / "maritime_nz.csv"
    result = run(path, "--source", "old", "--mapping", "maritime-nz")
    assert (result["rows"], result["created"], result["rejected"]) == (1917, 1829, [])
    with path.open(encoding="utf-8-sig", newline="") as file:
        injured = {r["Event ID"]: r["Number of Injured Persons"] for r in csv.DictReader(file)}
    meant = sum(int(count) for count in injured.values() if count != "NULL")
    assert imported().aggregate(injured=Sum("injured"))["injured"] == meant
    assert imported().values("vessels").count() == 1917


def test_helcom_comes_in_whole_and_invents_no_date(samples):
    path = samples / "registers" / "helcom_baltic.csv"
    result = run(path, "--source", "old", "--mapping", "helcom")
    assert (result["rows"], result["created"], result["rejected"]) == (4542, 4542, [])
    assert imported().filter(month=None).count() == 1348
