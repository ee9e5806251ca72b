"""What the pages show of a file, worked out in the job so that no page has to read the file."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from accidents import access, display, parsing
from accidents.duplicates.finding import find_pairs
from accidents.importing.files import cell_text
from accidents.importing.models import Import
from accidents.importing.problems import Problem, gather
from accidents.importing.reading.coding import CODERS, vocabulary_of
from accidents.importing.reading.columns import WORDED, Column
from accidents.importing.reading.entries import Register
from accidents.importing.reading.headings import UNREAD_ON_PURPOSE
from accidents.importing.reading.spreadsheets import Spreadsheet
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import Kind
from accidents.importing.writing.matching import row_label
from accidents.importing.writing.outcome import Changed, Outcome, Question
from accidents.models import Accident
from accidents.parsing.cells import shown
from accidents.report import Report
from noupath.failures import refusal

Json = dict[str, Any]

MOST_SENTENCES = 100
MOST_WORDINGS = 150
MOST_ACCIDENTS = 20
MOST_QUESTIONS = 100
LONGEST_VALUE = 200
EXAMPLES = 3


def of_refusal(error: Exception) -> Json:
    return {"is_unreadable": True, "errors": _sentences([Problem(refusal(error) or str(error))])}


def of_outcome(outcome: Outcome) -> Json:
    problems = {n: _sentences(getattr(outcome, n)) for n in ("errors", "warnings", "skipped")}
    return problems | {"sheet_counts": outcome.sheets}


def of_check(register: Register, outcome: Outcome, batch: Import) -> Json:
    spreadsheet = register.spreadsheet
    columns = _columns(spreadsheet) if spreadsheet else []
    unread = [
        column["heading"] for column in columns if column["examples"] and not column["target"]
    ]
    return of_outcome(outcome) | {
        "is_unreadable": outcome.is_unreadable,
        "is_export": spreadsheet is None,
        "sheets": [sheet.name for sheet in spreadsheet.sheets if sheet.name] if spreadsheet else [],
        "columns": columns,
        "unread": [heading for heading in unread if heading not in UNREAD_ON_PURPOSE],
        "lists": _lists(spreadsheet) if spreadsheet else [],
        "new": [_accident(row, report) for row, report in outcome.new[:MOST_ACCIDENTS]],
        "plan": outcome.plan,
        "changes": list(map(_changed, outcome.changed)),
        "edits": list(map(_changed, outcome.edited)),
        "questions": list(map(_question, _to_show(outcome.questions))),
        "duplicates": list(_duplicates(outcome, batch)),
        "compared": len(outcome.new),
    }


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


def _columns(spreadsheet: Spreadsheet) -> list[Json]:
    described: dict[str, Json] = {}
    for table in spreadsheet.plans or spreadsheet.tables:
        plan = spreadsheet.plans.get(table)
        read = {column.index: column for column in plan.columns} if plan else {}
        targets = spreadsheet.planner.targets_of(table)
        for index, heading in enumerate(table.headings):
            column, examples = read.get(index), _examples(table, index)
            is_bijoy = bool(column and column.is_bijoy)
            described.setdefault(
                heading,
                {
                    "heading": heading,
                    "target": targets[index].key if index in targets else "",
                    "examples": list(map(shown, examples)),
                    "unit": column.style.unit if column and _is_length(column) else "",
                    "is_bijoy": is_bijoy,
                    "converted": _converted(examples, column, heading in spreadsheet.mapping.bijoy),
                },
            )
    return list(described.values())


def _is_length(column: Column) -> bool:
    return column.target.kind in (Kind.LENGTH, Kind.PARTICULARS)


def _examples(table: Table, index: int) -> list[str]:
    found: dict[str, None] = {}
    for row in table.rows[:2000]:
        if len(found) < EXAMPLES and row.cells[index] != "":
            found[cell_text(row.cells[index])] = None
    return list(found)


def _converted(examples: list[str], column: Column | None, was_asked: bool) -> list[str]:
    """As Unicode, if the column is or might be in Bijoy."""
    if not column or column.target.kind not in WORDED:
        return []
    may_be = any(not text.isascii() and not any("ঀ" <= c <= "৿" for c in text) for text in examples)
    is_offered = column.is_bijoy or was_asked or may_be
    return [shown(parsing.bijoy_to_unicode(text)) for text in examples] if is_offered else []


def _lists(spreadsheet: Spreadsheet) -> list[Json]:
    """Each list that the file draws on, with its wordings: the unknown and the commonest first."""
    counts: dict[str, Counter[str]] = {}
    vocabularies = {}
    for table, plan in spreadsheet.plans.items():
        for column in plan.columns:
            if column.target.kind in CODERS and column.target.kind != Kind.SEQUEL:
                vocabulary = vocabulary_of(column.style)
                vocabularies[vocabulary.name] = vocabulary
                counts.setdefault(vocabulary.name, Counter()).update(_wordings(table, column))
    lists = []
    for name, vocabulary in vocabularies.items():
        found = [(text, rows, vocabulary.find(text)) for text, rows in counts[name].most_common()]
        found.sort(key=lambda wording: wording[2] is not None)
        wordings = [
            {
                "text": text,
                "rows": rows,
                "keys": keys,
                "near": "" if keys is not None else vocabulary.nearest(text),
            }
            for text, rows, keys in found[:MOST_WORDINGS]
        ]
        if wordings:
            more = len(found) - len(wordings)
            described = {
                "name": name,
                "label": vocabulary.label,
                "choices": list(vocabulary.labels.items()),
            }
            lists.append(described | {"wordings": wordings, "more": more})
    return lists


def _wordings(table: Table, column: Column) -> Counter[str]:
    wordings = Counter[str]()
    for cell, rows in Counter(row.cells[column.index] for row in table.rows).items():
        text = cell_text(column.text(cell))
        for piece in text.split(";") if column.target.kind == Kind.CAUSES else [text]:
            wording = (
                piece.partition("=")[0].strip() if column.target.kind == Kind.CAUSES else piece
            )
            if not parsing.is_unknown(wording):
                wordings[wording] += rows
    return wordings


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
