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
