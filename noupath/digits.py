"""Bangla digits in Bangla text, but not in identifiers.

Code writes its numbers as it likes. They are changed once, in the finished text: by the
middleware for a page, and by `in_local_digits` for anything else that people read.
"""

import re

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import get_language

from noupath.http import Handler

_BANGLA_DIGITS = str.maketrans("0123456789", "০১২৩৪৫৬৭৮৯")
_DIGIT = re.compile("[0-9]")
_DIGITS_OR_KEPT = re.compile(
    r"""
      &\#?\w+;                                    # a character reference
    | “[^“”]{0,200}”                               # quoted as it was typed
    | (?<![\w-]) [\w/.:@-]{0,60}? [A-Za-z] [A-Za-z0-9_/.:@-]*+  # M-1234, a.pdf, MV Jol 10
        (?: (?<!:) [ ] [0-9]++ (?! [.,:]?[0-9] | -[0-9]{4} | [ঀ-৿] | [ ][ঀ-৿]+[ ][0-9]{4} ) )?
    | [ঀ-৿]-[0-9][0-9-]*                           # এম-1234
    | \#[0-9]+                                     # a record without a number
    | (?: \+880 | 0[0-9]{2} ) [0-9-]{4,}           # a telephone
    | [0-9]{4} - (?! (?:19|20)[0-9]{2} ) [0-9]{4,}  # a report, 2026-0042, but not 1981-2018
    | (?P<number> [0-9]+ (?: [.,] [0-9]+ )* )
    """,
    re.VERBOSE | re.ASCII,
)
_MARKUP = re.compile(r"(<!--.*?-->|<[^>]*>)", re.DOTALL)
_TAG = re.compile(r"<(/?)([a-zA-Z0-9]+)")
#: Elements whose text is a program's, or is shown just as somebody typed it.
_KEEPS_ITS_TEXT = re.compile(
    r"""<(?:script|style|textarea|code|kbd|pre|samp)\b
    | <option(?![^>]*\svalue=)
    | <(?!input|img)[^>]*\s(?:translate="no"|class="[^"]*\bprose\b)""",
    re.VERBOSE,
)


def is_bangla() -> bool:
    return (get_language() or "").startswith("bn")


def in_local_digits(text: str) -> str:
    """Finished text, with its numbers and dates in the active language's script."""
    if not is_bangla() or not _DIGIT.search(text):
        return text
    return _DIGITS_OR_KEPT.sub(_in_bangla, text)


def html_in_local_digits(html: str) -> str:
    """Changes only text between tags. Mark an element `translate="no"` to keep its digits."""
    pieces, kept_in, depth = _MARKUP.split(html), "", 0
    for index, piece in enumerate(pieces):
        if index % 2 == 0:
            pieces[index] = piece if depth else in_local_digits(piece)
        elif tag := _TAG.match(piece):
            if depth and tag[2] == kept_in:
                depth += -1 if tag[1] else 1
            elif not depth and _KEEPS_ITS_TEXT.match(piece) and not piece.endswith("/>"):
                kept_in, depth = tag[2], 1
    return "".join(pieces)


def localise_digits(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html")
        if is_page and is_bangla() and isinstance(response, HttpResponse):
            response.content = html_in_local_digits(response.content.decode(response.charset))
        return response

    return middleware


def _in_bangla(match: re.Match[str]) -> str:
    return match[0].translate(_BANGLA_DIGITS) if match["number"] else match[0]
