"""Recognising a column by its heading, in English, Bangla or Bijoy."""

import re
from collections import abc
from functools import cache, cached_property
from typing import TypeVar

from accidents.exporting.schema import CONTINUED, DERIVED_COLUMNS
from accidents.importing.mapping import Mapping
from accidents.importing.reading.targets import COUNTS, WEIGHT_OF, find_target, targets
from accidents.importing.reading.vocabulary import Vocabularies, in_each_language, wording_key
from accidents.parsing import DateOrder, LengthUnit, bijoy_to_unicode
from accidents.text import search_key
from noupath.bundled import read_table

T = TypeVar("T")

#: Between a heading that spans several columns and the one below it.
ABOVE = " › "
#: Heads the column that a marked copy adds, so that the copy can be corrected and imported.
PROBLEMS_HEADING = "import_problems"
UNREAD_ON_PURPOSE = (*DERIVED_COLUMNS, PROBLEMS_HEADING)
FEET = re.compile(r"(?:^| )(?:ft|feet|foot|ফুট|ফিট)(?: |$)")
METRES = re.compile(r"(?:^| )(?:m|met(?:re|er)s?|মিটার|মি)(?: |$)")
DATE_FORMAT = re.compile(r"\b(?:dd? mm?|mm? dd?|yyyy mm) (?:yy|yyyy|dd)\b")
# Words that a heading can do without. Any other, such as "cm", leaves it unrecognised.
FILLERS = re.compile(
    rf"{DATE_FORMAT.pattern}|^(?:total |(?:সর্ব)?মোট |(?:no|nos|number) of )+|\bthe\b"
    r"|(?: in)? (?:m|met(?:re|er)s?|ft|feet|foot|tons?|tonnes|t|nos|total|মোট"
    r"|মিটার|মি|ফুট|ফিট|টন|জন)$"
)
CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
#: "Incident date" and "date of casualty" mean what "date" means.
THE_ACCIDENT = re.compile("^(?:accident|incident|event|occurrence|casualty)")
OF_THE_ACCIDENT = {
    "date",
    "time",
    "year",
    "month",
    "place",
    "district",
    "type",
    "reason",
    "narrative",
}
#: The ways in which a count of people is split into columns. "Other" goes with any of them.
OTHER_PART = "other"
PARTS = {
    "role": "crew crews staff passenger passengers pax যাত্রী ক্রু নাবিক স্টাফ কর্মচারী শ্রমিক",
    "person": "male males female females m f men women man woman adult adults child children "
    "boys girls পুরুষ মহিলা নারী শিশু",
    "harm": "serious seriously minor slight slightly গুরুতর সামান্য",
    OTHER_PART: "other others অন্যান্য",
}
WAY_OF_PART = {word: way for way, words in PARTS.items() for word in words.split()}
TOTAL_WORDS = {"total", "all", "মোট", "সর্বমোট"}
COUNT_OF_ACCIDENTS = re.compile(
    r"(?:total )?(?:(?:no|nos|number|count) of |total )(?:\w+ )?(?:accident|incident|case|event)s?"
    r"|(?:accident|incident)(?:s| count)|(?:মোট )?(?:নৌ ?)?(?:দু|দূ)র্ঘটনার? সংখ্যা|মোট (?:নৌ ?)?দুর্ঘটনা"
)
NUMBERED_VESSEL = re.compile(r"(?:vessel|ship) ?([1-9][0-9]?)\b ?(.*)")
CODE_IN_BRACKETS = re.compile(r"\(([A-Za-z]{2,16})\)?\.?$")
SCRIPTS = re.compile("[\u0980-\u09ff][^A-Za-z]*|[A-Za-z][^\u0980-\u09ff]*")


class Headings:
    def __init__(self, mapping: Mapping, lists: Vocabularies) -> None:
        self._lists, self._mapped = lists, mapping.columns
        self._mapped_loosely = {wording_key(name): key for name, key in mapping.columns.items()}

    def mapped(self, heading: str) -> str | None:
        return self._mapped.get(heading, self._mapped_loosely.get(wording_key(heading)))

    def target_of(self, heading: str) -> str | None:
        """A target's key; "" for a column to leave out; None for one that is not recognised."""
        if (mapped := self.mapped(heading)) is not None:
            return mapped
        if heading.lower() in UNREAD_ON_PURPOSE:
            return ""
        if ":" not in heading and find_target(key := heading.partition(CONTINUED)[0]):
            return key
        return self._recognise(heading) or self._recognise(bijoy_to_unicode(heading))

    def is_in_bijoy(self, heading: str) -> bool:
        return not self._recognise(heading) and bool(self._recognise(bijoy_to_unicode(heading)))

    def _recognise(self, heading: str) -> str | None:
        lowest = heading.rpartition(ABOVE)[2]
        if key := _known(heading) or _known(lowest) or self._cause(lowest) or _split(heading)[0]:
            return key
        # "Date / তারিখ" says one thing twice.
        parts = SCRIPTS.findall(lowest)
        keys = {_known(part) for part in parts} - {None}
        return keys.pop() if len(parts) == 2 and len(keys) == 1 else None

    def _cause(self, heading: str) -> str | None:
        code = CODE_IN_BRACKETS.search(heading)
        return self._causes.get(wording_key(code[1] if code else heading)) or self._causes.get(
            wording_key(heading)
        )

    @cached_property
    def _causes(self) -> dict[str, str]:
        return {
            wording_key(name): WEIGHT_OF + cause.code
            for cause in self._lists.causes.values()
            for name in [cause.name, cause.name_bn, *cause.all_codes]
            if name
        }


def said_of(heading: str, settings: abc.Mapping[str, T]) -> T | None:
    """What a mapping says of a heading, however it spaces or capitalises it."""
    loosely = {wording_key(name): value for name, value in settings.items()}
    return settings.get(heading, loosely.get(wording_key(heading)))


def unit_in(heading: str) -> LengthUnit | None:
    if any(FEET.search(words) for words in _readings(heading)):
        return "ft"
    return "m" if any(METRES.search(words) for words in _readings(heading)) else None


def way_of_part(heading: str) -> str:
    """ "role" for "Crew dead", and empty for a heading that names no part of a count."""
    return _split(heading)[1] or _split(bijoy_to_unicode(heading))[1]


def is_whole_count(heading: str) -> bool:
    """Whether the heading says "Total", or is a count's plain name."""
    return any(
        not TOTAL_WORDS.isdisjoint(words.split()) or _known(words) in COUNTS
        for words in _readings(heading)
    )


def is_subheading(text: str) -> bool:
    """Whether it is a word such as "Male" or "Total", which stands under a count's heading."""
    return any(words in WAY_OF_PART or words in TOTAL_WORDS for words in _readings(text))


def counts_accidents(heading: str) -> bool:
    return any(COUNT_OF_ACCIDENTS.fullmatch(words) for words in _readings(heading))


def date_order_in(heading: str) -> DateOrder | None:
    pattern = DATE_FORMAT.search(_words(heading))
    return DateOrder.MONTH_FIRST if pattern and pattern[0].startswith("m") else None


def _known(heading: str) -> str | None:
    if vessel := NUMBERED_VESSEL.fullmatch(_words(heading)):
        first = _known(f"vessel {vessel[2]}") or _known(vessel[2]) or ""
        target = find_target(first.replace("vessel1_", f"vessel{vessel[1]}_"))
        return target.key if target and target.vessel else None
    if key := _names().get(name := _name_key(heading)):
        return key
    key = _names().get(THE_ACCIDENT.sub("", name))
    return key if key in OF_THE_ACCIDENT else None


def _split(heading: str) -> tuple[str | None, str]:
    """The count that a heading such as "Deaths › Male" is for, and the way in which it is split."""
    words = _words(ABOVE.join(heading.split(ABOVE)[-2:])).split()
    ways = [WAY_OF_PART[word] for word in words if word in WAY_OF_PART]
    key = _known(" ".join(word for word in words if word not in WAY_OF_PART))
    return (key, ways[0] if ways else "") if key in COUNTS else (None, "")


def _readings(heading: str) -> tuple[str, str]:
    return _words(heading), _words(bijoy_to_unicode(heading))


def _words(heading: str) -> str:
    return search_key(CAMEL_HUMP.sub(" ", heading).replace("_", " "))


def _name_key(heading: str) -> str:
    """The same for "Name of the vessel" and "VESSEL_NAME"."""
    thing, _of, owner = FILLERS.sub("", _words(heading)).partition(" of ")
    return (owner + thing).replace(" ", "") or heading.strip()


@cache
def _names() -> dict[str, str]:
    names: dict[str, str] = {}
    for target in targets().values():
        name = target.key.removeprefix("vessel1_")
        labels = in_each_language(target.label)
        if target.vessel:
            labels += [f"vessel {name}", *(f"vessel {label}" for label in labels)]
        for label in [name, *labels]:
            names.setdefault(_name_key(label), target.key)
    for row in read_table("mappings/headings.csv"):
        names |= {_name_key(heading): row["target"] for heading in row["headings"].split(";")}
    return names
