"""Telling accidents from the totals, subheadings and footnotes among them."""

import re
from collections import Counter, defaultdict
from functools import lru_cache

from django.utils.translation import gettext as _

from accidents.importing.files import Cell, cell_text
from accidents.importing.files.sheets import seen
from accidents.importing.problems import Problem
from accidents.importing.reading.plans import Plan
from accidents.importing.reading.readers import Values
from accidents.importing.reading.split_counts import add_up
from accidents.importing.reading.tables import Row, Table
from accidents.importing.reading.targets import COUNTS, DATE_PARTS, TOLLS, Kind
from accidents.parsing import bijoy_to_unicode, is_unknown
from accidents.parsing.dates import MONTHS
from accidents.text import search_key

CARRIED = r"(?:brought|carried) (?:forward|over)|[bc] ?f|জের|ইজা"
LABEL = (
    r"(?:(?:grand|sub|gr?|net|running) ?)?totals?|sum|in all|altogether"
    r"|(?:(?:সর্ব|উপ|সাব) ?)?মোট(?: ?ঃ)?|যোগফল|সমষ্টি|একুনে"
    rf"|সর্বসাকুল্যে|সাকুল্যে|(?:সাব ?)?টোটাল|{CARRIED}"
)
#: Words that say what a total is of.
OF_WHAT = "|".join(
    [
        r"\d+|for|of|in|the|all|fy|year(?:ly)?|annual|month(?:ly)?|quarter|q\d|page",
        r"up to|accidents?|deaths?|dead",
        r"সাল(?:ের|ে)?|সন(?:ের)?|মাস(?:ের|ে)?|বছর(?:ের|ে)?|বার্ষিক|মাসিক|ইং|দুর্ঘটনা|টি|জন|নিহত",
        *MONTHS,
    ]
)
PLAINLY_TOTAL = re.compile(rf"(?:(?:{OF_WHAT}) )*(?:{LABEL})(?: (?:{OF_WHAT}))*")
PERHAPS_TOTAL = re.compile(
    rf"^(?:{LABEL}|rate of contribution|probability value)(?: (?!loss)|$)| (?:totals?|মোট)$"
)
FOOTNOTE = re.compile(
    r"(?:sources?|notes?|nb|(?:prepared|printed|compiled|generated|exported)|signature|page|end of"
    r"|সূত্র|তথ্যসূত্র|উৎস|বিঃ ?দ্রঃ|বি ?দ্র|স্বাক্ষর)(?:ঃ| |$)"
)
YEAR_ALONE = re.compile(r"(?:(?:year|সাল|সন|বছর)ঃ? )?(\d{4})(?: (?:সাল|সন|ইং))?")
LONGEST_LABEL = 60
NAMING = ("vessel1_name", "place", "serial", "source_ref", "date", "year", "month")


def set_aside_other_lines(table: Table, plan: Plan) -> list[Problem]:
    """Take all but the accidents out of the rows. Returns what a person should check."""
    sorter = _Sorter(table, plan)
    for row, below in zip(table.rows, [*table.rows[1:], None], strict=False):
        if reason := sorter.why_no_accident(row, below):
            table.skipped.append(row.problem(reason))
        else:
            sorter.sums.rows.append(row)
    table.rows = sorter.sums.rows
    return sorter.warnings + sorter.sums.mismatches()


class _Sorter:
    def __init__(self, table: Table, plan: Plan) -> None:
        self.plan, self.sums = plan, _Sums(plan)
        self.warnings: list[Problem] = []
        self.dates = [plan.by_key[key] for key in ("date", *DATE_PARTS) if key in plan.by_key]
        self.columns = {column.index: column for column in plan.columns}
        self.name = plan.index_of("name", of_vessel=True)
        self.unnamed = {n for n, text in enumerate(table.headings) if text == f"[{n + 1}]"}
        self.unnamed -= set(self.columns)

    def why_no_accident(self, row: Row, below: Row | None) -> str:
        when = self._date(row)
        if "day" in when:
            is_total = self.name is not None and _label(row.cells[self.name]) is PLAINLY_TOTAL
            return self._by_its_sums(row, [self.name]) if is_total else ""
        filled = [index for index, cell in enumerate(row.cells) if cell != ""]
        words = [index for index in filled if self._describes(index, row.cells[index])]
        labels = {index: label for index in filled if (label := _label(row.cells[index]))}
        if any(self._is_total(row, index, words, is_dated=bool(when)) for index in labels):
            self.sums.check(row)
            return _("A row of totals.")
        if len(filled) <= 1 or self.unnamed.issuperset(filled):
            return self._as_note(row, filled, below)
        if labels.keys() >= set(words) and self.sums.stated_in(row):
            return self._by_its_sums(row, list(labels), is_dated=bool(when))
        return ""

    def _date(self, row: Row) -> Values:
        when: Values = {}
        for column in self.dates:
            when |= column.read(row.cells[column.index]).values
        return when

    def _describes(self, index: int, cell: Cell) -> bool:
        """Whether the cell says more than a row of totals does."""
        column = self.columns.get(index)
        if column and (column.target.key in COUNTS or column in self.dates):
            return False
        if column and column.target.key in ("serial", "source_ref"):
            return bool(column.read(cell).values)
        return isinstance(cell, str) and not is_unknown(cell) and any(map(str.isalpha, cell))

    def _is_total(self, row: Row, index: int, words: list[int], *, is_dated: bool) -> bool:
        """Whether a label settles it. "Total" under Damage, or a tanker "Total Star", does not."""
        column, is_first = self.columns.get(index), all(cell == "" for cell in row.cells[:index])
        if _label(row.cells[index]) is PERHAPS_TOTAL:
            return not is_dated and (is_first or words == [index])
        if column and column.target.kind == Kind.LISTED and column.read(row.cells[index]).values:
            return False
        is_named = self.name in words and self.name != index
        is_naming = bool(column and column.target.key in NAMING)
        return (is_first and not is_dated) or (not is_named and (is_naming or words == [index]))

    def _by_its_sums(self, row: Row, labels: list[int | None], *, is_dated: bool = True) -> str:
        """A row that could be an accident is a total only if it adds up the rows above it."""
        above = self.sums.rows[-1].cells if self.sums.rows else ()
        is_unlike = any(self._describes(index, cell) for index, cell in enumerate(above))
        if not ((is_unlike or not is_dated) and self.sums.are_stated_in(row)):
            if labels:
                message = _(
                    "The row is read as an accident, since it is not the sum of those above."
                )
                self.warnings.append(row.problem(message, labels[0]))
            return ""
        if is_dated and not labels:
            if not any(self.sums.stated_in(row).values()):
                return ""
            message = _(
                "The row names no vessel or place and adds up the rows above, so it is read as "
                "their total. If it is an accident, say more about it."
            )
            self.warnings.append(row.problem(message))
        self.sums.check(row)
        return _("A row of totals.")

    def _as_note(self, row: Row, filled: list[int], below: Row | None) -> str:
        text = cell_text(row.cells[filled[0]]) if filled else ""
        if not any(map(str.isalnum, text)) and len(filled) <= 1:
            return _("A stray mark.")
        if self.unnamed.issuperset(filled):
            self.warnings.append(row.problem(_("The cell lies outside the table."), filled[0]))
            return _("A stray mark.")
        if not self._date(row) and (text[0] in "*#" or any(map(FOOTNOTE.match, _forms(text)))):
            return _("A footnote.")
        year = next((int(m[1]) for form in _forms(text) if (m := YEAR_ALONE.fullmatch(form))), 0)
        dated = self._date(below) if below else {}
        if len(self.columns) > 2 and "day" in dated and dated.get("year") == year:
            return _("A subheading.")
        return self._by_its_sums(row, [], is_dated=False) if self.sums.stated_in(row) else ""


class _Sums:
    """The tolls of the accidents so far. A total may start at any earlier total or new year."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.rows: list[Row] = []
        self._added = 0
        self._year: object = None
        self._numbers: set[object] = set()
        #: By a toll's name, and by whether an accident's repeated toll is counted only once.
        self._running = Counter[tuple[str, bool]]()
        self._starts = defaultdict[tuple[str, bool], set[int]](lambda: {0})
        self._at_last_total = Counter[tuple[str, bool]]()
        self._doubts: list[tuple[Row, str, int, int, int]] = []

    def stated_in(self, row: Row) -> dict[str, int]:
        found: Values = {}
        merged = row.table.merged_down.get(row.number, ())
        for name in TOLLS:
            if (column := self.plan.by_key.get(name)) and column.index not in merged:
                parts = self.plan.split_counts.get(name)
                found |= (
                    add_up(row, parts) if parts else column.read(row.cells[column.index])
                ).values
        return {name: found[name] for name in TOLLS if name in found}

    def are_stated_in(self, row: Row) -> bool:
        stated = self.stated_in(row)
        return bool(stated and self.rows) and all(self._fits(*toll) for toll in stated.items())

    def check(self, total: Row) -> None:
        is_carried = any(re.fullmatch(CARRIED, search_key(cell_text(seen(c)))) for c in total.cells)
        self._catch_up()
        for name, stated in self.stated_in(total).items():
            if not (is_carried or self._fits(name, stated)):
                running, before = self._running[name, False], self._at_last_total[name, False]
                self._doubts.append((total, name, stated, running, running - before or running))
        self._at_last_total = self._running.copy()
        self._mark_start()

    def mismatches(self) -> list[Problem]:
        if self._doubts:
            self._catch_up()
            self._mark_start()
        message = _("The total is %(stated)d, but the rows add up to %(added)d.")
        return [
            row.problem(message % {"stated": stated, "added": added}, self.plan.by_key[name].index)
            for row, name, stated, running, added in self._doubts
            if running + stated not in self._starts[name, False]  # a total may head its rows
        ]

    def _fits(self, name: str, stated: int) -> bool:
        self._catch_up()
        keys = [(name, False), (name, True)]
        return any(self._running[key] - stated in self._starts[key] for key in keys)

    def _catch_up(self) -> None:
        """Only when a total is met, since most tables have none."""
        for row in self.rows[self._added :]:
            year = self._value(row, "date", "year") or self._value(row, "year", "year")
            if year and year != self._year:
                self._year = year
                self._mark_start()
            number = self._value(row, "source_ref", "source_ref")
            is_repeated = number and number in self._numbers
            self._numbers.add(number)
            for name, toll in self.stated_in(row).items():
                self._running[name, False] += toll
                self._running[name, True] += 0 if is_repeated else toll
        self._added = len(self.rows)

    def _mark_start(self) -> None:
        for key, running in self._running.items():
            self._starts[key].add(running)

    def _value(self, row: Row, key: str, name: str) -> object:
        column = self.plan.by_key.get(key)
        return column.read(row.cells[column.index]).values.get(name) if column else None


#: A quick test that spares most cells the slower ones. The last few are Bijoy.
_MAY_BE_LABEL = re.compile(
    r"(?i:total|sum|in all|altog|forward|over|^[bc]/?f|contribution|probability)"
    r"|মোট|যোগফল|সমষ্টি|একুনে|সাকুল্যে|টোটাল|জের|ইজা|gvU|hvMdj|Ri$"
)


def _label(cell: Cell) -> re.Pattern[str] | None:
    if not (isinstance(cell, str) and len(cell) <= LONGEST_LABEL and _MAY_BE_LABEL.search(cell)):
        return None
    if any(map(PLAINLY_TOTAL.fullmatch, _forms(cell))):
        return PLAINLY_TOTAL
    return PERHAPS_TOTAL if any(map(PERHAPS_TOTAL.search, _forms(cell))) else None


@lru_cache(maxsize=1000)
def _forms(text: str) -> tuple[str, str]:
    text = text[: 2 * LONGEST_LABEL]
    return search_key(text), search_key(bijoy_to_unicode(text))
