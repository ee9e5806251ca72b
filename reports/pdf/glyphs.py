"""Write shaped text into a PDF so that it can also be searched and copied.

ReportLab's own fonts map one character to one glyph, which Bangla does not. Here each document
embeds its own composite fonts, in which a code stands for a glyph together with the characters
that it spells. Nothing is shared between documents, so they can be made in several threads.
"""

import hashlib
import re
from functools import cache
from itertools import groupby
from typing import Any

import uharfbuzz as hb
from reportlab.pdfbase.pdfdoc import (
    PDFArray,
    PDFDictionary,
    PDFName,
    PDFStream,
    PDFString,
    PDFZCompress,
)
from reportlab.pdfgen.canvas import Canvas

from reports.fonts import EM, Run, load, shape

_CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange
<0000> <FFFF>
endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
_CMAP_SECTION = 100  # The most entries that the format allows in one.
_SYMBOLIC = 4
_REORDERING = ("Bengali", "Chakma", "Myanmar")  # Their glyphs do not stand in the order of reading.

Codes = dict[tuple[int, str], int]


class Typesetter:
    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.codes: dict[str, Codes] = {}
        self._show = cache(self._operators)  # Most words come many times.

    def write(self, line: str, x: float, y: float, size: float, face: str) -> None:
        """One line from its baseline's start, on a canvas whose y grows downwards."""
        runs = [run for word in re.findall(r" |[^ ]+", line) for run in shape(word, face)]
        if not runs:
            return
        operators = [f"BT 1 0 0 -1 {x:.2f} {y:.2f} Tm"]
        for font, same_font in groupby(runs, key=lambda run: run.font):
            operators.append(f"/{font} {size:g} Tf")
            operators += [self._show(run, size) for run in same_font]
        self.canvas.addLiteral(" ".join([*operators, "ET"]))

    def _operators(self, run: Run, size: float) -> str:
        codes = self.codes.setdefault(run.font, {})
        font = load(run.font)
        shown = ""
        for glyph in run.glyphs:
            code = codes.setdefault((glyph.id, glyph.text), len(codes) + 1)
            back = font.get_glyph_h_advance(glyph.id) + glyph.dx - glyph.advance
            step = f"{-glyph.dx or ''}<{code:04X}>{back or ''} "
            shown += f"] TJ {glyph.dy * size / EM:g} Ts [{step}] TJ 0 Ts [" if glyph.dy else step
        shown = f"[{shown}] TJ".replace("> <", "")
        if run.font.split("-")[0].endswith(_REORDERING):
            return f"/Span <</ActualText <FEFF{_utf16(run.text)}>>> BDC {shown} EMC"
        return shown

    def embed_fonts(self) -> None:
        """Call once, after the last text."""
        # ReportLab has no public way to add a font of one's own making to its pages' resources.
        document = self.canvas._doc  # type: ignore[attr-defined]
        for name, codes in self.codes.items():
            font = document.Reference(_font(name, codes, document))
            document.idToObject["BasicFonts"].dict[name] = font


def _font(name: str, codes: Codes, document: Any) -> PDFDictionary:
    def stream(content: bytes | str, **entries: int) -> Any:
        return document.Reference(PDFStream(PDFDictionary(entries), content, [PDFZCompress]))

    font = load(name)
    glyph_ids = [0, *(glyph_id for glyph_id, _ in codes)]
    program = _subset(font, glyph_ids)
    tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(program).digest()[:6])
    base_font = PDFName(f"{tag}+{name}")
    extents = font.get_font_extents("ltr")
    descriptor = _dictionary(
        "FontDescriptor",
        FontName=base_font,
        Flags=_SYMBOLIC,
        FontBBox=PDFArray([-EM, extents.descender, 2 * EM, extents.ascender]),
        ItalicAngle=0,
        Ascent=extents.ascender,
        Descent=extents.descender,
        CapHeight=714,
        StemV=80,
        FontFile2=stream(program, Length1=len(program)),
    )
    glyphs = _dictionary(
        "Font",
        Subtype=PDFName("CIDFontType2"),
        BaseFont=base_font,
        CIDSystemInfo=PDFDictionary(
            {"Registry": PDFString("Adobe"), "Ordering": PDFString("Identity"), "Supplement": 0}
        ),
        FontDescriptor=document.Reference(descriptor),
        W=PDFArray([0, PDFArray([font.get_glyph_h_advance(n) for n in glyph_ids])]),
        CIDToGIDMap=stream(b"".join(n.to_bytes(2) for n in glyph_ids)),
    )
    return _dictionary(
        "Font",
        Subtype=PDFName("Type0"),
        BaseFont=base_font,
        Encoding=PDFName("Identity-H"),
        DescendantFonts=PDFArray([document.Reference(glyphs)]),
        ToUnicode=stream(_to_unicode(codes)),
    )


def _dictionary(kind: str, **entries: Any) -> PDFDictionary:
    return PDFDictionary({"Type": PDFName(kind), **entries})


def _subset(font: hb.Font, glyph_ids: list[int]) -> bytes:
    wanted = hb.SubsetInput()
    wanted.glyph_set.update(set(glyph_ids))
    wanted.flags = hb.SubsetFlags.RETAIN_GIDS | hb.SubsetFlags.NO_LAYOUT_CLOSURE
    return bytes(hb.subset(font.face, wanted).blob.data)


def _to_unicode(codes: Codes) -> str:
    entries = [f"<{code:04X}> <{_utf16(text)}>" for (_, text), code in codes.items()]
    sections = (entries[n : n + _CMAP_SECTION] for n in range(0, len(entries), _CMAP_SECTION))
    return _CMAP.format(
        "\n".join(
            "\n".join([f"{len(lines)} beginbfchar", *lines, "endbfchar"]) for lines in sections
        )
    )


def _utf16(text: str) -> str:
    return text.encode("utf-16-be").hex().upper()
