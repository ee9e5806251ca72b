"""Finding a name, an address or a telephone number in a text, however it is punctuated."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from accidents.text import ascii_digits, clean_text

#: Stored in place of a name. It is read in both languages, so it is no word.
ERASED = "[***]"

WORD = re.compile("(?:[^\\W_]|[\u0980-\u09ff])+")
_NUMBER = re.compile(r"\d(?:[ ().-]*\d){5,}")
#: What is left of a mobile number without its 0 or +880.
_DIGITS_COMPARED = 10


def squeezed(text: str) -> str:
    """Only the letters and digits, so that "Md. Karim" is "MD Karim" and "017-11" is "01711"."""
    return ascii_digits("".join(WORD.findall(clean_text(text)))).casefold()


def details_in_contact(contact: str) -> set[str]:
    """Each telephone number, and an address of several words: one word may be a whole district."""
    numbers = {squeezed(number)[-_DIGITS_COMPARED:] for number in _NUMBER.findall(contact)}
    is_address = len(WORD.findall(_NUMBER.sub("", contact))) > 1
    return numbers | ({squeezed(contact)} if is_address else set())


class Details:
    """Squeezed texts to look for. They are only ever compared, so a digest of each will do."""

    def __init__(self, lengths: Iterable[int], is_detail: Callable[[str], bool]) -> None:
        self._lengths, self._is_detail = sorted(set(lengths) - {0}, reverse=True), is_detail

    @classmethod
    def of(cls, details: set[str]) -> "Details":
        return _PlainDetails(details)

    def are_in(self, value: Any) -> bool:
        return bool(self.redact(value) != value)

    def redact(self, value: Any) -> Any:
        """A text, or JSON with texts in it, with `ERASED` for each detail."""
        if isinstance(value, list):
            return [self.redact(item) for item in value]
        if isinstance(value, dict):
            return {self.redact(key): self.redact(item) for key, item in value.items()}
        return self._redact_text(value) if isinstance(value, str) and value else value

    def _redact_text(self, text: str) -> str:
        tidy = clean_text(text)
        words = list(WORD.finditer(tidy))
        parts, kept_from = [], 0
        for index, word in enumerate(words):
            if word.start() >= kept_from and (end := self._end_of_detail(words, index)):
                parts += [tidy[kept_from : word.start()], ERASED]
                kept_from = end
        return "".join([*parts, tidy[kept_from:]]) if parts else text

    def _end_of_detail(self, words: list[re.Match[str]], first: int) -> int:
        """Where the longest detail that begins with this word ends, or 0."""
        letters, end = "", 0
        longest = max(self._lengths, default=0) + len("00880")
        for word in words[first : first + longest]:
            before = len(letters)
            letters += ascii_digits(word[0]).casefold()
            # A telephone number is the same with its country's code before it.
            is_number = letters.isdigit() and len(letters) - _DIGITS_COMPARED in range(1, 6)
            for length in self._lengths:
                # Bangla joins its endings to the name, as in রহিমের.
                has_ending = before < length < len(letters) and "\u0985" <= word[0][0] <= "\u09df"
                if (length == len(letters) or has_ending) and self._is_detail(letters[:length]):
                    end = word.end() - (len(letters) - length)
                    break
            if is_number and self._is_detail(letters[-_DIGITS_COMPARED:]):
                end = word.end()
            if before > longest:
                break
        return end


class _PlainDetails(Details):
    def __init__(self, details: set[str]) -> None:
        super().__init__(map(len, details), details.__contains__)
        self._details = details

    def _redact_text(self, text: str) -> str:
        letters = squeezed(text)
        return super()._redact_text(text) if any(it in letters for it in self._details) else text
