"""Text shaped by HarfBuzz in the bundled Noto fonts, for measuring and for the PDF.

Everything that is drawn passes through `shape`, so Bangla is joined correctly wherever it stands,
even in a word that mixes scripts, and what is measured is what is printed.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb

EM = 1000  # Every bundled font has this many units to the em.
MISSING = "\N{REPLACEMENT CHARACTER}"

# Each face is its Latin font, its Bangla font, and what they fall back on.
_FALLBACK = (
    *("NotoSans-Regular", "NotoSansMath-Regular"),
    *("NotoSansChakma-Regular", "NotoSansMyanmar-Regular"),
)
_FACES = {
    "regular": ("NotoSans-Regular", "NotoSansBengali-Regular", *_FALLBACK),
    "bold": ("NotoSans-Bold", "NotoSansBengali-Bold", *_FALLBACK),
    "serif": ("NotoSerif-Bold", "NotoSerifBengali-Bold", *_FALLBACK),
}
_JOINERS = "\u200c\u200d"
# Marks of direction, soft hyphens and the like come with pasted text, and have nothing to show.
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")


class Glyph(NamedTuple):
    id: int
    text: str  # Its share of the characters, so that reading the glyphs in order spells the run.
    advance: int
    dx: int
    dy: int


class Run(NamedTuple):
    font: str
    text: str
    glyphs: tuple[Glyph, ...]


def face_of(*, bold: bool, serif: bool = False) -> str:
    return "serif" if serif else "bold" if bold else "regular"


@cache
def load(name: str) -> hb.Font:
    return hb.Font(hb.Face(Path(__file__).with_name(f"{name}.ttf").read_bytes()))


@lru_cache(maxsize=20_000)
def shape(word: str, face: str) -> tuple[Run, ...]:
    """Glyphs for a word, one run a font. A character that no font has shows as a marked box."""
    word = _visible(word)
    placed = [_place(character, face) for character in word]
    return tuple(
        _shape_run(font, "".join(character for _, character in group))
        for font, group in groupby(placed, key=lambda pair: pair[0])
    )


def is_printable(text: str) -> bool:
    """Whether the fonts have every character of the text."""
    characters = set("".join(_visible(text).split()))
    return all(_place(character, "regular")[1] != MISSING for character in characters)


def text_width(text: str, size: float, face: str = "regular") -> float:
    """The width of one line."""
    words = text.split(" ")
    units = sum(_advance(word, face) for word in words) + _advance(" ", face) * (len(words) - 1)
    return units * size / EM


def wrap(text: str, size: float, width: float | None, face: str = "regular") -> list[str]:
    """Break text into lines no wider than `width`, keeping its own line breaks."""
    return list(_wrapped(str(text), size, width, face))


@lru_cache(maxsize=20_000)
def _wrapped(text: str, size: float, width: float | None, face: str) -> tuple[str, ...]:
    lines = []
    space = text_width(" ", size, face)
    limit = float("inf") if width is None else width + 0.01
    for paragraph in text.replace("\t", " ").splitlines() or [""]:
        line: list[str] = []
        used = 0.0
        for word in filter(None, paragraph.split(" ")):
            for piece in _pieces(word, size, limit, face):
                needed = _advance(piece, face) * size / EM
                if line and used + needed > limit:
                    lines.append(" ".join(line))
                    line, used = [], 0
                line.append(piece)
                used += needed + space
        lines.append(" ".join(line))
    return tuple(lines)


def _visible(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def _pieces(word: str, size: float, limit: float, face: str) -> Iterator[str]:
    """A word wider than a whole line is cut after a dash or, failing that, between syllables."""
    if _advance(word, face) * size / EM <= limit:
        yield word
        return
    for cut in reversed([n + 1 for n, character in enumerate(word[:-1]) if character in "–/"]):
        if text_width(word[:cut], size, face) <= limit:
            yield word[:cut]
            yield from _pieces(word[cut:], size, limit, face)
            return
    piece = ""
    for character in word:
        joined = not piece or piece[-1] in "্" + _JOINERS
        joined = joined or unicodedata.category(character) in {"Mn", "Mc", "Cf"}
        if not joined and text_width(piece + character, size, face) > limit:
            yield piece
            piece = ""
        piece += character
    yield piece


@lru_cache(maxsize=20_000)
def _advance(word: str, face: str) -> int:
    return sum(glyph.advance for run in shape(word, face) for glyph in run.glyphs)


@lru_cache(maxsize=5_000)
def _place(character: str, face: str) -> tuple[str, str]:
    """The font for a character, and the character to set in its place."""
    fonts = _FACES[face]
    if character in _JOINERS:
        return fonts[1], character
    if unicodedata.category(character) not in {"Cc", "Cs"}:
        for font in fonts:
            if load(font).get_nominal_glyph(ord(character)):
                return font, character
    return fonts[0], MISSING


def _shape_run(font: str, text: str) -> Run:
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.guess_segment_properties()
    buffer.direction = "ltr"
    hb.shape(load(font), buffer, {"liga": False})
    shaped = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
    clusters = [(start, list(group)) for start, group in groupby(shaped, lambda g: g[0].cluster)]
    ends = [start for start, _ in clusters[1:]] + [len(text)]
    glyphs = []
    for (start, members), end in zip(clusters, ends, strict=True):
        for index, (info, at) in enumerate(members):
            rest = text[start + index : end]
            share = rest if index == len(members) - 1 else rest[:1]
            glyphs.append(Glyph(info.codepoint, share, at.x_advance, at.x_offset, at.y_offset))
    return Run(font, text, tuple(glyphs))
