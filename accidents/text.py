"""Making typed text comparable, in either script."""

import re
import unicodedata

_BANGLA_DIGITS = str.maketrans("০১২৩৪৫৬৭৮৯", "0123456789")
_BANGLA_DIGIT = re.compile("[০-৯]")  # searching is far quicker than translating
_JOINERS_AND_STOPS = re.compile("[\u200b-\u200d\ufeff.'’]")
# \w leaves out Bangla's vowel signs, which would cut every word into pieces.
_SEPARATORS = re.compile("[^\\w\u0980-\u09ff]+")


def clean_text(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip()


def ascii_digits(text: str) -> str:
    return text.translate(_BANGLA_DIGITS) if _BANGLA_DIGIT.search(text) else text


def search_key(text: str) -> str:
    """Fold case, digits and punctuation, so that "M.V. Mitali-৭" equals "mv mitali 7"."""
    folded = ascii_digits(clean_text(_JOINERS_AND_STOPS.sub("", text))).casefold()
    return _SEPARATORS.sub(" ", folded).strip()
