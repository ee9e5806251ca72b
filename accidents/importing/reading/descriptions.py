"""A file's sheets, columns and wordings, as the pages that map them show them."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import Any

from django.utils.translation import gettext as _

from accidents import parsing
from accidents.importing.files import Cell, cell_text
from accidents.importing.files.sheets import BijoyText, FormulaError, Uncalculated
from accidents.importing.mapping import Mapping, SheetMapping
from accidents.importing.reading.coding import CODERS, vocabulary_of
from accidents.importing.reading.columns import WORDED, Column, substitute_key
from accidents.importing.reading.headings import UNREAD_ON_PURPOSE, said_of
from accidents.importing.reading.proposals import propose
from accidents.importing.reading.sheet_readings import SheetReading
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import COUNTS, FISCAL_YEAR, OPEN_LISTS, Kind
from accidents.importing.reading.vocabulary import Vocabularies, Vocabulary
from accidents.parsing.cells import shown

Json = dict[str, Any]

MOST_WORDINGS = 150
#: The page has a long list of choices for each column.
MOST_COLUMNS = 300
EXAMPLES = 3
SAMPLE_ROWS = 2000


def describe(pages: list[SheetReading], mapping: Mapping, lists: Vocabularies) -> Json:
    groups = [_group(alike, mapping) for alike in _alike(pages, mapping)]
    read = [group for group in groups if not group["reason"]] or groups
    columns = [column for group in read for column in group["columns"]]
    unread = [
        column["heading"] for column in columns if column["examples"] and not column["target"]
    ]
    left_out = _leave_out_columns(groups)
    return {
        "sheets": [page.sheet.name for page in pages if page.sheet.name],
        "groups": [group for group in groups if group["columns"]],
        "columns": [column for group in read for column in group["columns"]],
        "columns_not_shown": left_out,
        "unread": [
            heading for heading in dict.fromkeys(unread) if heading not in UNREAD_ON_PURPOSE
        ],
        "lists": [*_lists(pages, lists), *_words_for_counts(pages)],
    }


def _leave_out_columns(groups: list[Json]) -> int:
    """Those that are read are the last to go. Returns how many went."""
    columns = [column for group in groups for column in group["columns"]]
    columns.sort(key=lambda column: (not column["target"], not column["examples"]))
    kept = set(map(id, columns[:MOST_COLUMNS]))
    for group in groups:
        group["columns"] = [column for column in group["columns"] if id(column) in kept]
    return len(columns) - len(kept)


def _alike(pages: list[SheetReading], mapping: Mapping) -> list[list[SheetReading]]:
    """A sheet for each year is mapped once. An empty mapping of its own sets a sheet apart."""
    groups: dict[Hashable, list[SheetReading]] = defaultdict(list)
    for page in pages:
        if page.table:
            own = mapping.sheets.get(page.sheet.name)
            setting = page.sheet.name if own == SheetMapping() else repr(own)
            groups[tuple(page.table.headings), page.reason, setting].append(page)
    return list(groups.values())


def _group(pages: list[SheetReading], mapping: Mapping) -> Json:
    page, mapping = pages[0], mapping.of_sheet(pages[0].sheet.name)
    assert page.table
    read = {column.index: column for column in page.plan.columns} if page.plan else {}
    columns = []
    for index, heading in enumerate(page.table.headings):
        column, examples = read.get(index), _examples(pages, index)
        if not examples and heading == f"[{index + 1}]":
            continue
        is_length = column and column.target.kind in (Kind.LENGTH, Kind.PARTICULARS)
        by_font = any(isinstance(cell, BijoyText) for cell in examples)
        is_bijoy = bool(column and (by_font if column.is_bijoy is None else column.is_bijoy))
        is_offered = is_bijoy or said_of(heading, mapping.bijoy) is not None
        columns.append(
            {
                "heading": heading,
                "label": _as_seen(page, index),
                "target": page.targets[index].key if index in page.targets else "",
                "proposed": "date" if index == page.likely_date else "",
                "is_part": bool(column and column.part),
                "examples": [shown(cell_text(cell)) for cell in examples],
                "unit": column.style.unit if column and is_length else "",
                "is_bijoy": is_bijoy,
                "converted": _converted(examples, column, is_offered=is_offered),
            }
        )
    return {
        "sheets": [each.sheet.name for each in pages],
        "rows": sum(len(each.table.rows) for each in pages if each.table),
        "reason": page.reason,
        "is_held_back": page.is_held_back,
        "has_fiscal_years": any(
            FISCAL_YEAR in column.read(cell).values
            for column in read.values()
            if column.style.has_fiscal_years
            for cell in _examples(pages, column.index)
        ),
        "columns": columns,
    }


def _as_seen(page: SheetReading, index: int) -> str:
    """A heading in a Bijoy font is kept as it is stored, since mappings name it so."""
    assert page.table
    heading = page.table.headings[index]
    top = page.table.header_row - 1
    cells = [
        row[index] for row in page.sheet.rows[top : top + page.table.header_height] if row[index:]
    ]
    is_bijoy = any(isinstance(cell, BijoyText) for cell in cells)
    return " › ".join(map(parsing.bijoy_to_unicode, heading.split(" › "))) if is_bijoy else heading


def _examples(pages: list[SheetReading], index: int) -> list[Cell]:
    found: dict[Cell, None] = {}
    for page in pages:
        for row in page.table.rows[:SAMPLE_ROWS] if page.table else ():
            if row.cells[index] != "":
                found[row.cells[index]] = None
            if len(found) == EXAMPLES:
                return list(found)
    return list(found)


def _converted(examples: list[Cell], column: Column | None, *, is_offered: bool) -> list[str]:
    """As Unicode, if the column is or might be in Bijoy."""
    if not column or column.target.kind not in WORDED:
        return []
    texts = list(map(cell_text, examples))
    may_be = any(not text.isascii() and not any("ঀ" <= c <= "৿" for c in text) for text in texts)
    if not (is_offered or may_be):
        return []
    by_font = any(isinstance(cell, BijoyText) for cell in examples)
    converting = Column(column.index, column.style, is_bijoy=None if by_font else True)
    return [shown(converting.text(text)) for text in texts]


def _read_columns(pages: list[SheetReading]) -> list[tuple[Table, Column]]:
    return [(p.table, column) for p in pages if p.table and p.plan for column in p.plan.columns]


def _lists(pages: list[SheetReading], lists: Vocabularies) -> list[Json]:
    """Each list that the file draws on, with its wordings: the unknown and the commonest first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    vocabularies: dict[str, Vocabulary] = {}
    for table, column in _read_columns(pages):
        if column.target.kind in CODERS and column.target.kind != Kind.SEQUEL:
            vocabulary = vocabulary_of(column.style)
            vocabularies[vocabulary.name] = vocabulary
            counts[vocabulary.name].update(_wordings(table, column))
    described = []
    for name, vocabulary in vocabularies.items():
        found = [(text, rows, vocabulary.find(text)) for text, rows in counts[name].most_common()]
        if listed := _listed(name, vocabulary.label, vocabulary.labels, found):
            for wording in listed["wordings"]:
                if wording["keys"] is None and name not in OPEN_LISTS:
                    wording["near"] = ";".join(propose(wording["text"], vocabulary, lists))
            described.append(listed | {"is_open": name in OPEN_LISTS})
    return described


def _words_for_counts(pages: list[SheetReading]) -> list[Json]:
    """Words such as "[not stated]" in a toll, which a person may map to "not recorded" or 0."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    columns: dict[str, Column] = {}
    for table, column in _read_columns(pages):
        if (key := column.target.key) in COUNTS:
            columns[key] = column
            for cell, rows in Counter(row.cells[column.index] for row in table.rows).items():
                text = cell_text(column.text(cell))
                is_word = not (
                    isinstance(cell, FormulaError | Uncalculated) or any(map(str.isdigit, text))
                )
                if (is_word and column.read(cell).doubt) or substitute_key(
                    text
                ) in column.substitutes:
                    counts[key][text] += rows
    described = []
    for key, wordings in counts.items():
        meanings = {text: columns[key].substitutes.get(substitute_key(text)) for text in wordings}
        found = [
            (text, rows, None if (meaning := meanings[text]) is None else [meaning] * bool(meaning))
            for text, rows in wordings.most_common()
        ]
        choices = {meaning: meaning for meaning in meanings.values() if meaning} | {
            "0": _("None: 0")
        }
        described.append(_listed(key, str(columns[key].target.label), choices, found))
    return described


def _listed(
    name: str, label: str, choices: dict[str, str], found: list[tuple[str, int, list[str] | None]]
) -> Json:
    found.sort(key=lambda wording: wording[2] is not None)
    wordings = [
        {"text": text, "rows": rows, "keys": keys, "near": ""}
        for text, rows, keys in found[:MOST_WORDINGS]
    ]
    listed = {"name": name, "label": label, "choices": list(choices.items()), "wordings": wordings}
    return listed | {"more": len(found) - len(wordings)} if wordings else {}


def _wordings(table: Table, column: Column) -> Counter[str]:
    wordings = Counter[str]()
    for cell, rows in Counter(row.cells[column.index] for row in table.rows).items():
        text = cell_text(column.text(cell))
        is_causes = column.target.kind == Kind.CAUSES
        for piece in text.split(";") if is_causes else [text]:
            wording = piece.partition("=")[0].strip() if is_causes else piece
            if not (parsing.is_unknown(wording) or isinstance(cell, FormulaError | Uncalculated)):
                wordings[wording] += rows
    return wordings
