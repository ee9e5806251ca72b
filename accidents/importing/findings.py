"""What the pages show of a file, worked out in the job so that no page has to read the file."""

from collections.abc import Iterator
from typing import Any

from accidents import access, display
from accidents.duplicates.finding import find_pairs
from accidents.importing.models import Import
from accidents.importing.problems import Problem, gather
from accidents.importing.reading.entries import Register
from accidents.importing.writing.matching import row_label
from accidents.importing.writing.outcome import Changed, Outcome, Question
from accidents.models import Accident
from accidents.report import Report
from noupath.failures import refusal

Json = dict[str, Any]

MOST_SENTENCES = 100
MOST_ACCIDENTS = 20
MOST_QUESTIONS = 100
LONGEST_VALUE = 200


def of_refusal(error: Exception) -> Json:
    return {"is_unreadable": True, "errors": _sentences([Problem(refusal(error) or str(error))])}


def of_outcome(outcome: Outcome) -> Json:
    doubts = set(outcome.doubts)
    return {
        "errors": _sentences(outcome.errors),
        "doubts": _sentences(outcome.doubts),
        "warnings": _sentences([each for each in outcome.warnings if each not in doubts]),
        "skipped": _sentences(outcome.skipped),
        "sheet_counts": outcome.sheets,
    }


def of_check(register: Register, outcome: Outcome, batch: Import) -> Json:
    spreadsheet = register.spreadsheet
    described = spreadsheet.describe() if spreadsheet else {}
    return (
        of_outcome(outcome)
        | described
        | {
            "is_unreadable": outcome.is_unreadable,
            "is_export": spreadsheet is None,
            "new": [_accident(row, report) for row, report in outcome.new[:MOST_ACCIDENTS]],
            "plan": outcome.plan,
            "changes": list(map(_changed, outcome.changed)),
            "edits": list(map(_changed, outcome.edited)),
            "questions": list(map(_question, _to_show(outcome.questions))),
            "duplicates": list(_duplicates(outcome, batch)),
            "compared": len(outcome.new),
        }
    )


def _sentences(problems: list[Problem]) -> Json:
    complaints = gather(problems)
    listed = [
        {
            "sheet": c.sheet,
            "rows": c.row_list,
            "column": c.column,
            "value": c.value,
            "message": c.message,
        }
        for c in complaints[:MOST_SENTENCES]
    ]
    return {"count": len(problems), "listed": listed, "more": len(complaints) - len(listed)}


def _accident(row: int, report: Report) -> Json:
    accident = report.accident
    return {
        "row": row,
        "date": str(accident.date),
        "vessels": ", ".join(map(str, report.vessels)),
        "causes": ", ".join(map(str, report.causes)),
        **{
            name: display.answer(accident, name)
            for name in ("type", "place", "district", "deaths", "missing", "injured")
        },
    }


def _changed(changed: Changed) -> Json:
    changes = [[text[: LONGEST_VALUE + 1] for text in change] for change in changed.changes]
    return {"row": changed.row, "record": changed.record._asdict(), "changes": changes}


def _to_show(questions: list[Question]) -> list[Question]:
    """The open ones first, so that answering some brings up the next."""
    return sorted(questions, key=lambda question: bool(question.answer))[:MOST_QUESTIONS]


def _question(question: Question) -> Json:
    return question._asdict() | {
        "label": row_label(question.sheet, question.row),
        "candidates": [candidate._asdict() for candidate in question.candidates],
    }


def _link(accident: Accident) -> Json:
    return {"name": str(accident), "url": accident.get_absolute_url()}


def _duplicates(outcome: Outcome, batch: Import) -> Iterator[Json]:
    rows = {id(report.accident): row for row, report in outcome.new}
    reports = [report for _row, report in outcome.new if not report.accident.source.is_synthetic]
    among = access.visible_to(batch.by) if batch.by else None
    for pair in find_pairs(reports, among=among, limit=MOST_ACCIDENTS):
        yield {
            "row": rows[id(pair.first)],
            "date": str(pair.first.date),
            "other_row": rows.get(id(pair.second)),
            "other": _link(pair.second) if pair.second.pk else None,
            "reasons": list(map(str, pair.reasons)),
        }
