"""A list of people from a hospital or the police, as a spreadsheet or as pasted columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from accidents import display, parsing, rules
from accidents.choices import Gender, Outcome, PersonRole
from accidents.filing import questions
from accidents.importing import files
from accidents.importing.files.sheets import seen
from accidents.importing.reading.headings import TOTAL_WORDS
from accidents.importing.reading.tables import DITTO
from accidents.models import Person
from accidents.text import search_key

Values = dict[str, Any]
#: A row's number in the file, and what it says.
Line = tuple[int, Values]

MOST_FAULTS = 10
#: Each column's usual headings. The field's own name and label are headings too.
_HEADINGS = {
    "name": "full name;victim;patient;নাম",
    "age": "age;age years;বয়স",
    "gender": "sex;লিঙ্গ",
    "outcome": "status;condition;fate;অবস্থা",
    "role": "passenger or crew",
    "address": "village;ঠিকানা;গ্রাম",
    "telephone": "phone;mobile;ফোন;মোবাইল",
    "job": "occupation;পেশা",
    "date_of_death": "died on",
    "taken_to": "taken to;hospital;হাসপাতাল",
    "body_number": "body no;body number;body id;tag;লাশ নং;লাশের নম্বর;মরদেহ নং",
    "kin_name": "kin;relative;guardian;স্বজন;স্বজনের নাম;অভিভাবক",
    "kin_relation": "relation;relationship;সম্পর্ক",
    "kin_telephone": "kin phone;kin mobile;next of kin phone;স্বজনের মোবাইল;স্বজনের ফোন",
}
_SERIAL = "sl;sl no;serial;serial no;no;s n;ক্রম;ক্রমিক;ক্রমিক নং;নং"
_WORDS = {
    "outcome": {
        Outcome.DEAD: "died;deceased;killed;মৃত;নিহত",
        Outcome.MISSING: "নিখোঁজ;নিখোজ",
        Outcome.INJURED: "wounded;আহত;দগ্ধ",
        Outcome.UNHURT: "safe;uninjured;অক্ষত;সুস্থ",
    },
    "gender": {Gender.MALE: "m;পুরুষ", Gender.FEMALE: "f;নারী;মহিলা", Gender.OTHER: ""},
    "role": {PersonRole.CREW: "নাবিক", PersonRole.PASSENGER: "যাত্রী", PersonRole.OTHER: ""},
}
_NAMELESS = "unidentified;অজ্ঞাত;অজ্ঞাতনামা;অজ্ঞাতপরিচয়"
#: Two rows of one name that differ in one of these are two people.
_TELLING = ("age", "gender", "address", "body_number")
COLUMNS = tuple(_HEADINGS)


def sheet_of(data: bytes) -> files.Sheet:
    if not files.is_small(data):
        raise ValidationError(_("The file is too large for a list of people."))
    if not files.is_workbook(data):
        return files.read_delimited(files.decode(data)[0])
    sheets = [s for s in files.read_workbook(data) if s.filled_rows() and not s.is_hidden]
    if len(sheets) != 1:
        raise ValidationError(_("The workbook must have one filled sheet. Or paste its columns."))
    return sheets[0]


def pasted_sheet(text: str) -> files.Sheet:
    """Without a tab it is one column, since a name may hold a comma."""
    return files.read_delimited(f"sep=\t\n{text}")


def read_people(sheet: files.Sheet, *, skips_unknown: bool = False) -> list[Line]:
    """Every row's values, or a `ValidationError` that names the rows at fault."""
    numbers = [n for n in sheet.filled_rows() if n not in sheet.struck_rows]
    rows = [(n + 1, [files.cell_text(seen(cell)) for cell in sheet.rows[n]]) for n in numbers]
    start = next((at for at, (_n, cells) in enumerate(rows[:10]) if _is_heading(cells)), None)
    if start is None and sheet.width > 1:
        raise ValidationError(_("Put a heading above each column, such as Name and Age."))
    headings, rows = (["name"], rows) if start is None else (rows[start][1], rows[start + 1 :])
    if len(rows) > rules.MAX_PEOPLE:
        message = _("An accident can name at most %(limit)d people.")
        raise ValidationError(message % {"limit": rules.MAX_PEOPLE})
    fields = {name: questions.question(Person, name) for name in COLUMNS}
    lines, faults = [], []
    for number, cells, columns in _rows_of_people(rows, headings, skips_unknown):
        values = {}
        for at, cell in enumerate(cells):
            try:
                if cell and at not in columns and not skips_unknown:
                    raise ValidationError(_("“%(text)s” has no heading.") % {"text": cell})
                if cell and (name := columns.get(at)):
                    values[name] = fields[name].clean(_as_typed(name, cell))
            except ValidationError as error:
                label = display.label(Person, columns[at]) + ": " if at in columns else ""
                faults.append(_on_line(number, label + error.messages[0]))
        if values:
            lines.append((number, {n: v for n, v in values.items() if v not in (None, "")}))
    _refuse(faults or ([] if lines else [_("The list has no people in it.")]))
    return lines


def _rows_of_people(
    rows: list[tuple[int, list[str]]], headings: list[str], skips_unknown: bool
) -> Iterator[tuple[int, list[str], dict[int, str]]]:
    """Each with its ditto marks filled in, and with the columns of the last headings above it."""
    columns, above = _columns(headings, skips_unknown), dict[int, str]()
    for number, cells in rows:
        keys = [key for cell in cells if (key := search_key(cell))]
        are_known = 2 * sum(key in _known_headings() for key in keys) > len(keys)
        if cells == headings or (are_known and _is_heading(cells)):
            columns, above = _columns(cells, skips_unknown), {}
        elif keys and not _is_total(keys):
            cells = [above.get(at, c) if c in DITTO else c for at, c in enumerate(cells)]
            above = dict(enumerate(cells))
            yield number, cells, columns


def _is_total(keys: list[str]) -> bool:
    words = {word for key in keys for word in key.split() if not word.isdigit()}
    return bool(words) and words <= set(map(search_key, TOTAL_WORDS))


@dataclass
class Joined:
    """What a list does to the people of a report."""

    added: list[Person] = field(default_factory=list)
    updated: list[Person] = field(default_factory=list)
    unchanged: int = 0


def join(lines: list[Line], listed: Sequence[Person], *, changes_outcomes: bool) -> Joined:
    """Add the new people, and fill in those who are listed already. It changes them in memory."""
    by_name, joined, faults = defaultdict(list), Joined(), []
    for person in listed:
        by_name[search_key(person.name)].append(person)
    by_number = {search_key(person.body_number): person for person in listed if person.body_number}
    met: set[int] = set()
    for number, values in lines:
        name = search_key(values.get("name", ""))
        same = [p for p in by_name[name] if p.pk not in met and not _differs(p, values, _TELLING)]
        whole = [person for person in same if not _news(person, values)]
        tagged = by_number.get(search_key(values.get("body_number", "")))
        if name and tagged and not tagged.name and (twin := _missing(by_name[name], values)):
            message = _(
                "%(name)s is listed as missing, and this body is listed too. If they are one "
                "person, a reviewer should remove the missing one from the report first."
            )
            faults.append(_on_line(number, message % {"name": twin}))
            continue
        same = [tagged] if tagged else whole[:1] or (same if name else [])
        if not same:
            joined.added.append(Person(**values))
        elif fault := _objection(same, values, changes_outcomes):
            faults.append(_on_line(number, fault))
        else:
            met.add(same[0].pk)
            if news := _news(same[0], values):
                vars(same[0]).update(news)
                joined.updated.append(same[0])
            joined.unchanged += not news
    _refuse(faults)
    return joined


def _missing(namesakes: list[Person], values: Values) -> Person | None:
    """Naming a body as somebody who is missing would leave them on the list twice."""
    missing = (person for person in namesakes if person.outcome == Outcome.MISSING)
    return next((person for person in missing if not _differs(person, values, ["gender"])), None)


def _objection(same: list[Person], values: Values, changes_outcomes: bool) -> str:
    person = same[0]
    if same[1:]:
        message = _("Several people on the list are called %(name)s. Change the right one by hand.")
    elif _differs(person, values, ["name"]):
        message = _("This number of a body belongs to %(name)s.")
    elif _differs(person, values, ["outcome"]) and not changes_outcomes:
        message = _(
            "%(name)s is listed already, as “%(outcome)s”. If it is the same person, tick the box "
            "that changes outcomes. If not, add this one by hand."
        )
    else:
        return ""
    return message % {"name": person, "outcome": person.get_outcome_display()}


def _differs(person: Person, values: Values, names: Sequence[str]) -> bool:
    stored = vars(person)
    return any(name in _news(person, values) and stored[name] not in (None, "") for name in names)


def _news(person: Person, values: Values) -> Values:
    stored = vars(person)
    return {
        name: value
        for name, value in values.items()
        if stored[name] != value and search_key(str(stored[name])) != search_key(str(value))
    }


def _is_heading(cells: list[str]) -> bool:
    return any(_known_headings().get(search_key(cell)) in ("name", "body_number") for cell in cells)


def _columns(headings: list[str], skips_unknown: bool) -> dict[int, str]:
    """By place, each column's field, or "" for one that is left out."""
    known, columns = _known_headings(), dict[int, str]()
    for at, heading in enumerate(headings):
        name = known.get(search_key(heading))
        if name and name in columns.values():
            raise ValidationError(_("Two columns mean “%(heading)s”.") % {"heading": heading})
        if name is None and search_key(heading) and not skips_unknown:
            message = _("The heading “%(heading)s” is not known. Change it, or tick the box below.")
            raise ValidationError(message % {"heading": heading})
        if heading:
            columns[at] = name or ""
    return columns


@cache
def _known_headings() -> dict[str, str]:
    known = {search_key(word): "" for word in _SERIAL.split(";")}
    for name, usual in _HEADINGS.items():
        labels = _in_both_languages(Person._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
        known |= {search_key(w): name for w in (name.replace("_", " "), *labels, *usual.split(";"))}
    return known


@cache
def _known_words(name: str) -> dict[str, str]:
    choices: dict[Any, str] = _WORDS[name]  # type: ignore[assignment]
    return {
        search_key(word): choice.value
        for choice, usual in choices.items()
        for word in (*_in_both_languages(choice.label), *usual.split(";"))
        if word
    }


def _in_both_languages(label: object) -> Iterator[str]:
    for language in ("en", "bn"):
        with translation.override(language):
            text = str(label)
        yield text


def _as_typed(name: str, cell: str) -> str:
    """A cell as it would be typed into the form."""
    if name == "name":
        cell = re.sub(r"^\d+[.)।]\s*(?=[^\W\d])", "", cell)  # its number in the list
    key = search_key(cell)
    if name in _WORDS and key in _known_words(name):
        return _known_words(name)[key]
    if parsing.is_unknown(cell) or key in map(search_key, _NAMELESS.split(";")):
        return ""
    if name in _WORDS:
        raise ValidationError(_("“%(value)s” is not one of the choices.") % {"value": cell})
    if name.endswith("telephone") and len(cell) == 10 and cell.isdigit() and cell[0] == "1":
        return f"0{cell}"  # a spreadsheet took the mobile number for a quantity
    if name == "age":
        return cell.lower().removesuffix("years").removesuffix("yrs").removesuffix("বছর")
    return cell


def _on_line(number: int, message: str) -> str:
    return _("Line %(number)d: %(message)s") % {"number": number, "message": message}


def _refuse(faults: list[str]) -> None:
    if more := faults[MOST_FAULTS:]:
        faults = [*faults[:MOST_FAULTS], _("More lines at fault: %(count)d") % {"count": len(more)}]
    if faults:
        raise ValidationError(faults)
