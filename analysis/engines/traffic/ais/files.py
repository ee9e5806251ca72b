"""An AIS file as blocks of whole lines, whatever its packing, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, Any

import zstandard

from analysis.engines.errors import ModelError

BLOCK_BYTES = 8 * 2**20
LONGEST_LINE = 2**16
SENTENCE = re.compile(rb"![A-Z]{2}VD[MO],")

_WORKBOOK = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"
_WIDE = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# pandas would end a number at a NUL, and read its first digits as the whole.
_CLEANED = bytes.maketrans(b"\r\0", b"\n?")
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError,
    zstandard.ZstdError,
)  # fmt: skip


def parts_of(file: IO[bytes]) -> Iterator[Iterator[bytes]]:
    """The blocks of a plain or packed file, or of each file in a ZIP archive in turn."""
    start = _start_of(file)
    if start.startswith(_WORKBOOK):
        raise ModelError("This is a workbook. Save it as CSV.")
    for part in _members(file) if start.startswith(_ZIP) else [file]:
        start = _start_of(part)
        unpack = next((each for mark, each in _PACKINGS.items() if start.startswith(mark)), None)
        yield _blocks(unpack(part) if unpack else part)


def _start_of(file: IO[bytes]) -> bytes:
    try:
        start = file.read(6)
        file.seek(0)
    except _DAMAGE as error:
        raise _damaged(error) from error
    return start


class _Zstandard(io.RawIOBase):
    """The library's own reader takes a file that was cut short for a whole one."""

    def __init__(self, file: IO[bytes]) -> None:
        self._pieces, self._left = self._unpack(file), memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._left = self._left or memoryview(next(filter(None, self._pieces), b""))
        size = min(len(buffer), len(self._left))
        buffer[:size], self._left = self._left[:size], self._left[size:]
        return size

    @staticmethod
    def _unpack(file: IO[bytes]) -> Iterator[bytes]:
        frame, data = None, b""
        while data := data or file.read(2048):  # each byte may stand for 32 kB
            frame = frame or zstandard.ZstdDecompressor().decompressobj()
            yield frame.decompress(data)
            frame, data = (None, frame.unused_data) if frame.eof else (frame, b"")
        if frame:
            raise EOFError("its end is missing")


_PACKINGS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": lambda file: io.BufferedReader(_Zstandard(file)),
}


def is_packed(start: bytes) -> bool:
    return start.startswith((_ZIP, *_PACKINGS))


def _members(file: IO[bytes]) -> Iterator[IO[bytes]]:
    try:
        archive = zipfile.ZipFile(file)
        is_workbook = {"[Content_Types].xml", "mimetype"} & set(archive.namelist())
        for member in [] if is_workbook else archive.infolist():
            if _is_data(member.filename):
                yield archive.open(member)
    except _DAMAGE as error:
        raise _damaged(error) from error
    if is_workbook:
        raise ModelError("This is a workbook. Save it as CSV.")


def _is_data(name: str) -> bool:
    """Whether it is other than a folder, or the notes that come with a download."""
    path = PurePosixPath(name.lower())
    is_note = path.suffix in (".xml", ".pdf", ".html", ".md") or path.stem in ("readme", "license")
    return not (is_note or name.endswith("/") or path.name.startswith("."))


def _damaged(error: Exception) -> ModelError:
    return ModelError(f"The file is damaged, locked or cut short: {error}.")


def _read(file: IO[bytes]) -> bytes:
    try:
        return file.read(BLOCK_BYTES)
    except _DAMAGE as error:
        raise _damaged(error) from error


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    data, rest = _read(file), b""
    wide = next((name for mark, name in _WIDE.items() if data.startswith(mark)), "")
    decoder = codecs.getincrementaldecoder(wide)("replace") if wide else None
    data = data.removeprefix(codecs.BOM_UTF8)
    while data:
        text = rest + (decoder.decode(data).encode() if decoder else data)
        if b"\r" in text or b"\0" in text:
            text = text.translate(_CLEANED)
        end = text.rfind(b"\n") + 1
        rest = text[end:]
        if len(rest) > LONGEST_LINE:
            raise ModelError("This is not an AIS record: it has a line of over 65,536 characters.")
        if end:
            yield text[:end]
        data = _read(file)
    if rest:
        yield rest + b"\n"
