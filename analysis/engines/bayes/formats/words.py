"""The words and marks of a BIF or Hugin file, read one at a time."""

import re
from typing import NamedTuple

from analysis.engines.errors import ModelError


class Word(NamedTuple):
    text: str
    line: int
    is_quoted: bool


class Words:
    def __init__(self, text: str, comment: str, marks: str) -> None:
        """`comment` is a pattern, and each of `marks` is a word by itself."""
        marks = re.escape(marks)
        pattern = re.compile(
            rf'\s+|{comment}|"(?P<quoted>(?:[^"\\]|\\.)*+)"'
            rf'|(?P<bare>[{marks}]|(?:(?!{comment})[^\s"{marks}])++)|(?P<open>")',
            re.DOTALL,
        )
        self._words: list[Word] = []
        self.line = 1
        for match in pattern.finditer(re.sub(r"\r\n?", "\n", text)):
            if match["open"]:
                raise self.error("A quotation mark is never closed.")
            if match["bare"]:
                self._words.append(Word(match["bare"], self.line, False))
            elif match["quoted"] is not None:
                unescaped = re.sub(r'\\(["\\])', r"\1", match["quoted"])
                self._words.append(Word(" ".join(unescaped.split()), self.line, True))
            self.line += match[0].count("\n")
        self._words.reverse()

    def __bool__(self) -> bool:
        return bool(self._words)

    def error(self, sentence: str) -> ModelError:
        return ModelError(f"Line {self.line}: {sentence}")

    def next(self) -> str:
        if not self._words:
            raise self.error("The file ends too soon.")
        text, self.line, _is_quoted = self._words.pop()
        return text

    def skip(self, mark: str) -> bool:
        """Pass over the mark or keyword, if it comes next."""
        if is_next := bool(self) and self._words[-1][::2] == (mark, False):
            self.next()
        return is_next

    def expect(self, mark: str) -> None:
        if not self.skip(mark):
            raise self.error(f"Expected “{mark}”, and found “{self.next()[:40]}”.")

    def until(self, end: str, ignoring: str = "") -> list[str]:
        """The words up to a mark, which is passed over, as the marks in `ignoring` are."""
        found = []
        while not self.skip(end):
            if self.skip("{") or self.skip("}"):
                raise self.error(f"A “{end}” is missing.")
            if not any(self.skip(mark) for mark in ignoring):
                found.append(self.next())
        return found
