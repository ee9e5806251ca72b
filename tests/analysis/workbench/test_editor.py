import io

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accidents.parsing import ParseError
from analysis.models import Run, StoredModel
from analysis.workbench import services
from analysis.workbench.editor.numbers import parse_number
from analysis.workbench.shapes import shape_of
from tests.analysis.workbench.editing import Editor
from tests.analysis.workbench.harbour import FULL, Harbour

FROM_OTHER = {"source": "model", "model": "other", "key": "length"}


@pytest.fixture
def edit(client):
    return lambda model: Editor(client, reverse("analysis:edit", args=[model.slug]))


def saved(editor):
    editor.press("save")
    assert editor.errors == {}
    return StoredModel.objects.get(slug="port").current


def fleet(count):
    return [{"name": f"Ship {n}", "length_m": n + 1} for n in range(count)]


def test_inputs_of_every_shape_with_their_marks_and_links_come_back_unchanged(harbour, edit):
    harbour("Other")
    marks = ["ships.0", "ships.1.length_m", "legs", "wind", "waves_m.1", "weights.a.b", "outline"]
    links = {"grid.0.1": FROM_OTHER, "legs.0.ships.0.length_m": FROM_OTHER, "calls": FROM_OTHER}
    editor = edit(harbour(**FULL, assumed=marks, links=links))
    editor.press("check")
    assert saved(editor).number == 1


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("depth_m", "1,250.5 metres", 1250.5),
        ("depth_m", "১২.৫m", 12.5),
        ("depth_m", "-2E3", -2000),
        ("depth_m", " ", None),
        ("chance", "2.5 %", 0.025),
        ("calls", "1e3", 1000),
    ],
)
def test_a_number_may_be_typed_with_its_own_unit(name, typed, value):
    assert parse_number(typed, shape_of(Harbour).fields[name]) == value


@pytest.mark.parametrize(
    "typed", ["3 ft", "3 km", "5%", "1,5", "3-4", "inf", "2 x 3", "1/2", "3 4"]
)
def test_what_is_not_plainly_metres_is_refused(typed):
    with pytest.raises(ParseError):
        parse_number(typed, shape_of(Harbour).fields["depth_m"])


def test_every_fault_is_named_at_its_field_and_nothing_typed_is_lost(harbour, edit):
    editor = edit(harbour(**FULL))
    typed = {
        "depth_m": "3 ft",
        "chance": "1.5",
        "calls": "2.5",
        "waves_m": "1,200",
        "speed.1.high": "-5",
        "legs.0.ships.0.length_m": "",
        "weights.1.key": "a.b",
    }
    for address, text in typed.items():
        editor[address] = text
    editor.press("save")
    assert editor.errors == {
        "depth_m": "“3 ft” is not in this field's unit, which is m. Convert it.",
        "chance": "This must be at most 1.",
        "calls": "This must be a whole number.",
        "waves_m": "Part the numbers with semicolons, and use no comma inside one: 0.5; 1200; 3.",
        "speed.1.high": "This must be above the low end.",
        "legs.0.ships.0.length_m": "This is needed.",
        "weights.1.key": "Each row needs a name of its own.",
    }
    assert {address: editor[address] for address in typed} == typed
    assert "Legs › North › Ships › C › Length: This is needed." in editor.text


def test_a_number_that_cannot_be_read_is_not_taken_for_a_blank(edit, db):
    editor = edit(StoredModel.objects.get(slug="collision-outcomes"))
    editor["branches.1.probability"] = "a quarter"
    editor.press("check")
    assert list(editor.errors) == ["branches.1.probability"]


def test_marks_and_links_move_with_their_rows(harbour, edit):
    harbour("Other")
    links = {"ships.2.length_m": FROM_OTHER}
    editor = edit(harbour(ships=fleet(3), assumed=["ships.1"], links=links))
    editor.press("remove:ships.0")
    editor.press("up:ships.1")
    editor.press("duplicate:ships.1")
    editor.press("add:ships")
    editor["ships.3.name"], editor["ships.3.length_m"] = "New", "9"
    version = saved(editor)
    assert [s["name"] for s in version.inputs["ships"]] == ["Ship 2", "Ship 1", "Ship 1", "New"]
    assert (version.assumed, list(version.links)) == (["ships.1", "ships.2"], ["ships.0.length_m"])


def test_ticks_can_be_taken_away(harbour, edit):
    editor = edit(harbour(sources=["press"], assumed=["chance"]))
    for name in ("v:is_open", "v:sources", "a:chance"):
        editor.set(name, [])
    version = saved(editor)
    assert (version.inputs["is_open"], version.inputs["sources"], version.assumed) == (
        False,
        [],
        [],
    )


def test_another_member_of_a_union_brings_its_own_fields(harbour, edit):
    editor = edit(harbour())
    editor["speed"], editor["pilot"] = "1", "1"
    editor.press("refresh")
    editor["speed.1.low"], editor["speed.1.high"] = "4", "6"
    editor["pilot.1.name"], editor["pilot.1.length_m"] = "Pilot", "7"
    inputs = saved(editor).inputs
    assert inputs["speed"] == {"kind": "uniform", "low": 4, "high": 6}
    assert inputs["pilot"]["length_m"] == 7


def test_a_number_is_linked_to_another_models_result(harbour, edit):
    harbour("Other", ships=fleet(2))
    editor = edit(harbour())
    editor["calls"] = ""
    editor.press("link:calls")
    editor["calls.@.0.model"] = "other"
    editor.press("refresh")
    assert '<option value="length">Length</option>' in editor.text
    editor["calls.@.0.key"] = "length"
    editor.press("run")
    assert Run.objects.get(version__model__slug="port").results["accidents"] == 0.5 * 3


def test_a_large_model_is_shown_in_pages_and_turns_to_an_error(harbour, edit):
    legs = [{"name": f"Leg {n}", "ships": fleet(60)} for n in range(30)]
    editor = edit(harbour(legs=legs, ships=fleet(120)))
    assert len(editor.form.values) < 1500
    editor.press("turn:ships.50")
    editor["ships.70.length_m"] = "-1"
    editor.press("open:legs.9")
    editor["legs.9.ships.3.name"] = "Changed"
    editor.press("save")
    assert editor.errors == {"ships.70.length_m": "This must be more than 0."}
    editor["ships.70.length_m"] = "5"
    inputs = saved(editor).inputs
    assert (inputs["ships"][70]["length_m"], len(inputs["legs"][29]["ships"])) == (5, 60)
    assert inputs["legs"][9]["ships"][3]["name"] == "Changed"


def test_a_stale_save_is_refused_and_can_become_a_copy(harbour, edit):
    model = harbour()
    editor = edit(model)
    services.save_version(model, {"calls": 20}, by=None, version=1)
    editor["calls"] = "30"
    editor.press("save")
    assert editor.errors == {"": "Somebody saved version 2 while you were editing version 1."}
    editor.press("copy")
    calls = {m.slug: m.current.inputs["calls"] for m in StoredModel.objects.filter(kind="harbour")}
    assert calls == {"port": 20, "port-copy": 30}


def workbook(rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"name,length_m,side,is_laden\nA,1.25,down,yes\n",
        "Side;Name;Length (metres);Is laden\r\n\r\nDownstream;A;1,25;TRUE\r\n".encode("utf-16"),
        workbook([["Name", "Length (m)", "Side", "Is laden"], ["A", 1.25, "down", "Yes"]]),
    ],
    ids=["csv", "european", "xlsx"],
)
def test_a_table_is_uploaded(content, harbour, edit):
    editor = edit(harbour(ships=fleet(3)))
    editor.set("u:ships", SimpleUploadedFile("ships", content))
    editor.press("upload")
    ship = {"name": "A", "length_m": 1.25, "side": "down", "is_laden": True}
    assert saved(editor).inputs["ships"] == [ship]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Name,Length (ft)\nA,3", "must be in m"),
        (b"Name,Lenght\nA,3", "“Lenght” is not known"),
        (b"Name,Length,length_m\nA,3,4", "there twice"),
        (b"Name,Length\nA,1,200", "Column 3 has no heading"),
        (b"Name,Is laden\nA,perhaps", "neither yes nor no"),
        (b"Name,Length\nA,3\nTotal,3", "count everything twice"),
        (b"Name,Length\n", "at least one row"),
        (b"%PDF-1.4", "not a table"),
    ],
)
def test_a_table_that_could_be_misread_is_refused_whole(content, message, harbour, edit):
    editor = edit(harbour(ships=fleet(1)))
    editor.set("u:ships", SimpleUploadedFile("ships.csv", content))
    editor.press("save")
    assert message in editor.errors["ships"]
    assert editor["ships.0.name"] == "Ship 0"


def test_a_data_file_outlives_a_refused_save_and_reaches_the_engine(harbour, edit):
    editor = edit(harbour())
    editor.set("u:log", SimpleUploadedFile("ais.txt", b"one\ntwo\n"))
    editor["chance"] = "2"
    editor.press("run")
    editor["chance"] = "1"
    editor.press("run")
    assert Run.objects.get().results["lines"] == 2
