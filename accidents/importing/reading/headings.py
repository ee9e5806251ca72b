"""Recognising a column by its heading, in English, Bangla or Bijoy."""

import re
from functools import cache, cached_property

from accidents.exporting.schema import DERIVED_COLUMNS
from accidents.importing.mapping import Mapping
from accidents.importing.reading.targets import WEIGHT_OF, find_target, targets
from accidents.importing.reading.vocabulary import in_each_language, wording_key
from accidents.models import Cause
from accidents.parsing import DateOrder, LengthUnit, bijoy_to_unicode
from accidents.text import search_key
from noupath.bundled import read_table

#: Between a heading that spans several columns and the one below it.
ABOVE = " › "
#: Heads the column that a marked copy adds, so that the copy can be corrected and imported.
PROBLEMS_HEADING = "import_problems"
UNREAD_ON_PURPOSE = (*DERIVED_COLUMNS, PROBLEMS_HEADING)
FEET = re.compile(r"(?:^| )(?:ft|feet|foot|ফুট|ফিট)(?: |$)")
DATE_FORMAT = re.compile(r"\b(?:dd? mm?|mm? dd?|yyyy mm) (?:yy|yyyy|dd)\b")
# Words that a heading can do without. Any other, such as "cm", leaves it unrecognised.
FILLERS = re.compile(
    rf"{DATE_FORMAT.pattern}|^(?:total |(?:no|nos|number) of )+|\bthe\b"
    r"|(?: in)? (?:m|met(?:re|er)s?|ft|feet|foot|tons?|tonnes|t|nos|মিটার|মি|ফুট|ফিট|টন|জন)$"
)
NUMBERED_VESSEL = re.compile(r"(?:vessel|ship) ?([1-9][0-9]?)\b ?(.*)")
CODE_IN_BRACKETS = re.compile(r"\(([A-Za-z]{2,16})\)?\.?$")
SCRIPTS = re.compile("[\u0980-\u09ff][^A-Za-z]*|[A-Za-z][^\u0980-\u09ff]*")


class Headings:
    def __init__(self, mapping: Mapping) -> None:
        self._mapped = mapping.columns
        self._mapped_loosely = {wording_key(name): key for name, key in mapping.columns.items()}

    def mapped(self, heading: str) -> str | None:
        return self._mapped.get(heading, self._mapped_loosely.get(wording_key(heading) or "\0"))

    def target_of(self, heading: str) -> str | None:
        """A target's key; "" for a column to leave out; None for one that is not recognised."""
        if (mapped := self.mapped(heading)) is not None:
            return mapped
        if heading.lower() in UNREAD_ON_PURPOSE:
            return ""
        if ":" not in heading and find_target(heading):
            return heading
        return self._recognise(heading) or self._recognise(bijoy_to_unicode(heading))

    def is_in_bijoy(self, heading: str) -> bool:
        return not self._recognise(heading) and bool(self._recognise(bijoy_to_unicode(heading)))

    def _recognise(self, heading: str) -> str | None:
        lowest = heading.rpartition(ABOVE)[2]
        if key := _known(heading) or _known(lowest) or self._cause(lowest):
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
            for cause in Cause.objects.all()
            for name in [cause.name, cause.name_bn, *cause.all_codes]
            if name
        }


def unit_in(heading: str) -> LengthUnit:
    return "ft" if FEET.search(_words(f"{heading} {bijoy_to_unicode(heading)}")) else "m"


def date_order_in(heading: str) -> DateOrder | None:
    pattern = DATE_FORMAT.search(_words(heading))
    return DateOrder.MONTH_FIRST if pattern and pattern[0].startswith("m") else None


def _known(heading: str) -> str | None:
    if vessel := NUMBERED_VESSEL.fullmatch(_words(heading)):
        first = _known(f"vessel {vessel[2]}") or _known(vessel[2]) or ""
        target = find_target(first.replace("vessel1_", f"vessel{vessel[1]}_"))
        return target.key if target and target.vessel else None
    return _names().get(_name_key(heading))


def _words(heading: str) -> str:
    return search_key(heading.replace("_", " "))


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
