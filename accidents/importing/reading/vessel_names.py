"""Telling when one cell names several vessels."""

import re

OUTSIDE_BRACKETS = r"(?![^()]*\))"
SEPARATOR = re.compile(
    r"\s*(?:(?P<sure>;|\s(?:vs\.?|versus|বনাম)\s)|(?P<joining>,?\s(?:and|with|ও|এবং)\s|[&+])"
    rf"|[,\n]|(?<!\bm)/){OUTSIDE_BRACKETS}\s*",
    re.IGNORECASE,
)
ITEM_NUMBER = re.compile(r"(?:^|[\s,;]+)\(?(?:[1-9১-৯]|[কখগঘ])[.)।]\s*(?=\D)")
#: "MV" or its like in front, or a vessel's number behind.
VESSEL = re.compile(
    r"^(?:m[./]? ?[vltb]|f[./]?[vb]|o\.?t|p\.?s|s\.?b)[.\s]|^এম[.\s]*(?:ভি|এল|টি|বি)"
    r"|\w.*\((?:imo|reg|m-)[^()]*\d\)$",
    re.IGNORECASE,
)
KIND_OF_VESSEL = re.compile(
    r"(?:launch|trawler|boat|bulkhead|cargo|vessel|tanker|ferry|barge"
    r"|লঞ্চ|ট্রলার|নৌকা|বাল্কহেড|কার্গো|জাহাজ)$",
    re.IGNORECASE,
)
BETWEEN_VALUES = re.compile(r"\s*[;\n]\s*|\s+[/&]\s+|,\s+")
MOST_CHARACTERS = 2000


def may_name_several(text: str) -> bool:
    return len(text) <= MOST_CHARACTERS and bool(SEPARATOR.search(text) or ITEM_NUMBER.match(text))


def vessel_names(text: str, *, has_own_columns: bool) -> list[str]:
    """Two for "MV A & MV B", but one each for "MV Hasan & Hossain" and "MV A, Dhaka".

    Where the other vessel has columns of its own, a semicolon alone proves nothing.
    """
    if ITEM_NUMBER.match(text) and len(items := ITEM_NUMBER.split(text)[1:]) > 1:
        return items
    cuts = list(SEPARATOR.finditer(text))
    names, start = [], 0
    for cut, end in zip(cuts, [*(cut.start() for cut in cuts[1:]), len(text)], strict=False):
        before, after = text[start : cut.start()], text[cut.end() : end]
        if cut["joining"]:
            is_between = bool(VESSEL.search(after) or KIND_OF_VESSEL.search(after))
        else:
            is_sure = cut["sure"] and not has_own_columns
            is_between = bool(is_sure or (VESSEL.search(before) and VESSEL.search(after)))
        if is_between and before and after:
            names.append(before)
            start = cut.end()
    return [*names, text[start:]]


def values_for_each(text: str, vessels: int) -> list[str] | None:
    """Another cell of such a row, if it has a value for each vessel."""
    pieces = BETWEEN_VALUES.split(text) if len(text) <= MOST_CHARACTERS else []
    return pieces if len(pieces) == vessels else None
