"""A source's next file: which record each row finds, what is asked, and what is remembered."""

import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from accidents import services
from accidents.duplicates.services import merge
from accidents.importing.models import ImportedRecord
from accidents.importing.writing.undoing import undo
from accidents.models import Accident, Source
from tests.factories import make_accepted
from tests.registers import imported, run_import, tally

pytestmark = pytest.mark.django_db

FILES = Path(__file__).parent / "again"
HEAD = "Sl no,Date,Vessel,Place,Type,Deaths\n"
ALPHA = "1,14/5/1984,Alpha,Ghat A,Capsize,60\n"
OTHERS = "2,15/6/1985,Beta,Ghat B,Fire,2\n3,16/7/1987,Gamma,Ghat C,Collision,3\n"


def run(name, *arguments):
    out = io.StringIO()
    call_command(
        "import_register", FILES / name, "--source", "old", *arguments, "--json", stdout=out
    )
    return json.loads(out.getvalue())


def counts(result):
    return result["created"], result["updated"], result["unchanged"], result["doubtful_rows"]


def held(*names):
    return list(imported().values_list(*names))


def edit(accident, by, save=(), **changes):
    vars(accident).update(changes)
    services.update_report(accident, by=by, version=accident.version, reason="Inquiry", save=save)


def test_a_dropped_accident_is_not_overwritten_by_another_of_the_same_vessel():
    run("again-a-first.xlsx")
    assert counts(run("again-a-second.xlsx")) == (1, 0, 3, 0)
    sagar = imported().filter(vessels__name="MV Sagar")
    assert list(sagar.values_list("year", "deaths")) == [(1984, 60), (1989, 0)]


def test_a_source_remembers_its_settings_and_an_explicit_option_wins(tmp_path):
    (mapping := tmp_path / "m.json").write_text('{"skipped_sheets": ["Unconfirmed"]}')
    run("again-b-first.xlsx", "--date-order", "month-first", "--mapping", mapping)
    assert counts(run("again-b-second.xlsx")) == (0, 1, 3, 0)
    assert held("month", "day", "deaths")[0] == (3, 4, 10)
    assert counts(run("again-b-second.xlsx", "--date-order", "day-first")) == (0, 4, 0, 0)
    assert held("month", "day")[0] == (4, 3)
    assert counts(run("again-b-second.xlsx", "--afresh")) == (1, 0, 4, 0)


def test_a_remembered_row_of_headings_does_not_stop_a_file_that_has_them_elsewhere():
    run_import("Title\n\n" + HEAD + ALPHA + OTHERS, mapping={"header_row": 3})
    assert tally(run_import("Accident no,PV\n1,1\n2,1\n3,1\n")) == (0, 3, 0, 0)


def test_a_row_finds_its_record_after_a_person_corrected_its_date_and_vessel(reviewer):
    run("again-c-first.xlsx")
    (vessel := (accident := imported().first()).vessels.get()).name = "MV Quite Another"
    edit(accident, reviewer, [vessel], year=1960, month=1, day=2)
    assert counts(run("again-c-second.xlsx")) == (0, 1, 2, 0)
    assert held("year", "vessels__name", "deaths")[0] == (1960, "MV Quite Another", 65)


@pytest.mark.parametrize(
    ("answer", "days"), [("--same", [24, 15, 16]), ("--new", [14, 15, 16, 24])]
)
def test_a_doubtful_row_is_reported_and_changes_nothing_until_it_is_answered(answer, days):
    run("again-d-first.xlsx")
    result = run("again-d-second.xlsx")
    assert (counts(result), result["import"]) == ((0, 0, 0, 1), None)
    assert result["questions"][0]["candidates"][0]["reference"] == "old/1"
    assert "the same accident as old/1 (14 May 1951, MV Fulki" in result["warnings"][0]["message"]
    run("again-d-second.xlsx", answer, "2")
    assert [day for (day,) in held("day")] == days
    assert counts(run("again-d-second.xlsx")) == (0, 0, 1, 0)


def test_causes_go_by_the_latest_numbers_and_undoing_brings_back_the_earlier():
    run("again-e-first.xlsx")
    before = held("vessels__name", "source_ref")
    second = run("again-e-second.xlsx")
    assert (counts(second), second["renumbered"]) == ((1, 0, 5, 0), 4)
    causes = run("again-e-causes.csv")
    weighed = imported().filter(causes__cause__code="PV").values_list("vessels__name", flat=True)
    assert sorted(weighed) == ["MV Chameli", "MV Newone"]
    for result in (causes, second):
        call_command("undo_import", result["import"], stdout=io.StringIO())
    assert held("vessels__name", "source_ref") == before


def test_the_next_instalment_takes_no_serial_number_from_the_last():
    run_import(HEAD + ALPHA + OTHERS)
    outcome = run_import(HEAD + "1,1/1/1990,Delta,Ghat D,Fire,0\n")
    assert "keep their serial numbers" in outcome.warnings[0].message
    assert held("source_ref") == [("1",), ("2",), ("3",), ("",)]


def test_serial_numbers_never_replace_event_numbers():
    run_import(HEAD.replace("Sl no", "Event no") + ALPHA + OTHERS)
    run_import(HEAD + ALPHA.replace("1,", "7,", 1) + OTHERS)
    assert held("source_ref") == [("1",), ("2",), ("3",)]


@pytest.mark.parametrize(
    "row",
    [
        "1,14/5/1984,Omega,Ghat A,Capsize,12",
        "1,14/5/1984,Alpha-2,Ghat A,Capsize,60",
        "1,14/5/1984,Alpha,Far away,Fire,1",
        "1,20/9/1989,Alpha,Ghat A,Capsize,60",
        "1,24/5/1984,Alpha,Ghat A,Capsize,61",
        "1,14/5/1984,Alpha,Ghat A,Fire,1",
        "9,14/5/1984,Alpha,,Fire,1",
        "9,14/5/1984,Alpha,Far away,Capsize,",
        "1,3/9/1986,Omega,Far away,Capsize,60",
        "1,24/6/1984,Alfa-2,Far away,Sinking,65",
        "9,24/6/1984,Alpha,Far away,Sinking,65",
    ],
    ids=[
        *("same storm", "sister ship", "namesake", "same run", "two corrections"),
        *("another story", "no place", "no toll", "only the toll", "only the year", "moved"),
    ],
)
def test_a_row_that_may_be_another_accident_is_asked_about(row):
    run_import(HEAD + ALPHA + OTHERS)
    outcome = run_import(f"{HEAD}{row}\n{OTHERS}")
    assert (tally(outcome), outcome.doubtful_rows) == ((0, 0, 2, 0), 1)


def test_one_of_several_unnamed_boats_of_a_storm_is_not_taken_for_another():
    storm = "Date,Place,Deaths\n14/5/1984,Ghat A,1\n14/5/1984,Ghat A,2\n1/1/1990,Ghat B,3\n"
    run_import(storm)
    assert run_import(storm.replace(",2", ",5")).doubtful_rows == 1
    assert tally(run_import(storm.replace(",3", ",5"))) == (0, 1, 2, 0)


def test_rows_that_an_earlier_release_read_otherwise_are_known_by_their_cells():
    run_import(vague := "Date,Deaths,Notes\n1997,1,One\n1997,1,Two\n1997,1,Three\n")
    ImportedRecord.objects.update(digest="as another reader gave it")
    head, *rows = vague.splitlines()
    assert tally(run_import("\n".join([head, *reversed(rows)]))) == (0, 0, 3, 0)


def test_two_rows_cannot_both_be_one_record():
    run_import(HEAD + ALPHA + OTHERS)
    rows = ALPHA.replace(",60", ",61") + ALPHA.replace(",60", ",62").replace("1,", "4,", 1)
    outcome = run_import(HEAD + rows + OTHERS, answers={"all": "same", "3": "same"})
    assert (tally(outcome), outcome.doubtful_rows, held("deaths")[0]) == ((0, 1, 2, 0), 1, (62,))


def test_an_unmatched_word_never_blanks_a_coded_value():
    run_import("Date,Vessel,Type,District\n14/5/1984,Alpha,Capsize,Bhola\n")
    run_import("Date,Vessel,Type,District\n14/5/1984,Alpha,Zzz,Qqq\n")
    assert held("type", "district__slug", "type_as_recorded") == [("capsize", "bhola", "Zzz")]


def test_a_blank_cell_is_no_objection_to_what_a_person_added(reviewer):
    run_import(text := HEAD + ALPHA.replace(",60", ","))
    edit(imported().get(), reviewer, deaths=7)
    outcome = run_import(text.replace("Ghat A", "Ghat Z"), overwrite_edits=True)
    assert (outcome.edits_kept, held("place", "deaths")) == (0, [("Ghat Z", 7)])


def test_a_file_that_has_caught_up_with_an_edit_may_correct_it_again(reviewer):
    run_import(HEAD + ALPHA)
    edit(imported().get(), reviewer, deaths=65)
    assert tally(run_import(HEAD + ALPHA.replace(",60", ",65"))) == (0, 0, 1, 0)
    run_import(HEAD + ALPHA.replace(",60", ",70"))
    assert held("deaths") == [(70,)]


def test_an_edit_that_was_replaced_and_put_back_is_an_edit_again(reviewer):
    run_import(HEAD + ALPHA)
    edit(imported().get(), reviewer, deaths=65)
    undo(run_import(HEAD + ALPHA, overwrite_edits=True).batch, by=None)
    assert run_import(HEAD + ALPHA.replace(",60", ",70")).edits_kept == 1
    assert held("deaths") == [(65,)]


def test_a_derived_district_follows_the_place_gives_way_to_a_column_and_goes_with_an_undo():
    def district():
        accident = imported().get()
        return accident.district.slug, "district" in accident.derived_fields

    text = 'Date,Vessel,Deaths,Place,District\n14/5/1984,Alpha,6,"{}",{}\n'.format
    run_import(text("Monpura, Bhola", ""))
    moved = run_import(text("Haimchar, Chandpur", "")).batch
    assert district() == ("chandpur", True)
    stated = run_import(text("Haimchar, Chandpur", "Barguna")).batch
    assert district() == ("barguna", False)
    undo(stated, by=None)
    assert district() == ("chandpur", True)
    undo(moved, by=None)
    assert district() == ("bhola", True)


def test_rows_that_differ_only_in_a_column_that_is_not_read_are_not_called_the_same():
    text = "Sl no,Date,Deaths,Zqx\n1,1997,1,a\n2,1997,1,b\n3,1997,1,b\n"
    twins = [w for w in run_import(text).warnings if "says the same" in w.message]
    assert [(twin.row, twin.message[:5]) for twin in twins] == [(4, "Row 3")]


def test_undoing_the_middle_of_a_chain_of_merges_leaves_one_accident():
    batch = run_import(HEAD + ALPHA).batch
    first, last = make_accepted(), make_accepted()
    merge(first, into=imported().get(), by=None, reason="Same")
    merge(imported().get(), into=last, by=None, reason="Same")
    undo(batch, by=None)
    assert (list(imported("department")), held("pk")) == ([last], [])
    assert Accident.objects.get(pk=first.pk).merged_into == last


def test_the_years_and_standing_of_a_source_are_stated_and_undone_with_its_import():
    def standing():
        return Source.objects.values_list("is_verified", "first_year", "last_year").get(slug="old")

    first = run("again-a-first.xlsx")
    assert standing() == (False, None, None)
    assert first["not_recorded"] == {"vessel_type": 4, "causes": 4}
    run("again-a-first.xlsx", "--covers", "1981-2018", "--verified", "--dry-run")
    assert standing() == (False, None, None)
    run("again-a-first.xlsx", "--covers", "১৯৮১–২০১৮", "--verified")
    assert standing() == (True, 1981, 2018)
    call_command("undo_import", first["import"], stdout=io.StringIO())
    assert standing() == (False, None, None)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--covers", "81-18"], "like 1981-2018"),
        (["--covers", "2018-1981"], "cannot come before"),
        (["--covers", "1981-2918"], "this year"),
        (["--same", "first"], "is not a row"),
        (["--same", "2", "--new", "2"], "cannot be both"),
    ],
)
def test_a_wrong_answer_or_period_is_refused_before_anything_is_stored(arguments, words):
    with pytest.raises(CommandError, match=words):
        run("again-a-first.xlsx", *arguments)
    assert not imported()
