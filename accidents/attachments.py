"""Checking an upload by its content and size. The form, the API and the admin all call this."""

import struct
import zipfile
from pathlib import PurePosixPath
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from accidents.models import Attachment
from noupath.files import sha256_of

MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
PDF = "application/pdf"
HEIC = "image/heic"
#: The types accepted, each with the endings that its name may have.
ENDINGS = {
    "image/jpeg": (".jpg", ".jpeg"),
    "image/png": (".png",),
    "image/webp": (".webp",),
    "image/gif": (".gif",),
    "image/tiff": (".tif", ".tiff"),
    HEIC: (".heic", ".heif"),
    PDF: (".pdf",),
}
DOCX = "application/vnd.ms-word.document"  # the registered name is too long for its column
DOC = "application/msword"
#: Accepted only as the report of an inquiry.
WORD_ENDINGS = {DOCX: (".docx",), DOC: (".doc",)}
_OLE_START = bytes.fromhex("d0cf11e0a1b11ae1")
_PDF_TAIL_BYTES = 4096
_HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"}
_MOST_HEIC_BOXES = 1000
_TIFF_STARTS = (b"II*\0", b"MM\0*")
#: The tags that say where a TIFF's strips or tiles begin, and how long they are.
_TIFF_EXTENTS = {273: 279, 324: 325}
_MAX_NAME_LENGTH = 200


def build_attachment(
    upload: "File[Any]", *, kind: str = "", caption: str = "", allows_word: bool = False
) -> Attachment:
    """An unsaved attachment for `services.update_report`, or a `ValidationError` saying why not."""
    if not upload.size:
        raise ValidationError(_("The file is empty."), code="empty")
    if upload.size > MAX_BYTES:
        raise ValidationError(too_large_message(), code="too_large")
    content_type = (allows_word and _word_type(upload)) or _content_type(upload)
    upload.seek(0)
    sha256 = sha256_of(upload)
    upload.seek(0)
    return Attachment(
        file=upload,
        kind=kind,
        caption=caption,
        filename=_honest_name(upload.name or "", content_type),
        content_type=content_type,
        size_bytes=upload.size,
        sha256=sha256,
    )


def too_large_message() -> str:
    message = _("The file is larger than %(limit)d MB. Make it smaller, or split it.")
    return message % {"limit": MAX_MEGABYTES}


def _content_type(upload: "File[Any]") -> str:
    upload.seek(0)
    start = upload.read(64)
    if start.startswith(b"%PDF-"):
        return _pdf_type(upload)
    if start[4:8] == b"ftyp" and _HEIC_BRANDS & {start[at : at + 4] for at in range(8, 64, 4)}:
        return _heic_type(upload)
    return _image_type(upload, start)


def _word_type(upload: "File[Any]") -> str:
    """Empty if it is no Word document."""
    upload.seek(0)
    start = upload.read(len(_OLE_START))
    if start == _OLE_START:
        return DOC if "WordDocument".encode("utf-16-le") in upload.read() else ""
    if not start.startswith(b"PK"):
        return ""
    try:
        names = zipfile.ZipFile(upload).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise _damaged() from None
    if "word/vbaProject.bin" in names:
        message = _("The document holds macros. Save it as a plain Word document or a PDF.")
        raise ValidationError(message, code="macros")
    return DOCX if "word/document.xml" in names else ""


def _heic_type(upload: "File[Any]") -> str:
    """Pillow cannot read HEIC. The file is a row of boxes that state their lengths."""
    at, kinds = 0, set()
    for _box in range(_MOST_HEIC_BOXES):
        if at >= upload.size:
            break
        upload.seek(at)
        header = upload.read(16)
        length = int.from_bytes(header[:4]) or upload.size - at  # 0 means "to the end"
        length = int.from_bytes(header[8:]) if length == 1 else length
        if length < 8:
            raise _damaged()
        kinds.add(header[4:8])
        at += length
    if at != upload.size or not {b"meta", b"mdat"} <= kinds:
        raise _damaged()
    return HEIC


def _pdf_type(upload: "File[Any]") -> str:
    upload.seek(max(0, upload.size - _PDF_TAIL_BYTES))
    if b"%%EOF" not in upload.read():
        raise _damaged()
    return PDF


def _image_type(upload: "File[Any]", start: bytes) -> str:
    from PIL import Image, UnidentifiedImageError  # only an upload pays for Pillow

    upload.seek(0)
    try:
        image = Image.open(upload, formats=["JPEG", "PNG", "WEBP", "GIF", "TIFF"])
        if image.format not in ("JPEG", "MPO"):  # phones write MPO: a JPEG with a second frame
            _check_whole(image, upload)
            return f"image/{str(image.format).lower()}"
        # verify() does not read a JPEG. Decoding it at an eighth of its size does, cheaply.
        image.draft("L", (1, 1))
        image.load()
    except UnidentifiedImageError:
        if start.startswith((*_TIFF_STARTS, b"GIF87a", b"GIF89a")):
            raise _damaged() from None
        message = _("The file is not a picture (JPEG, PNG, HEIC, WebP, GIF or TIFF) or a PDF.")
        raise ValidationError(message, code="wrong_type") from None
    except Image.DecompressionBombError:
        message = _("The picture has too many pixels. Save it at a smaller size.")
        raise ValidationError(message, code="too_large") from None
    except (OSError, SyntaxError, ValueError, IndexError, KeyError, TypeError, struct.error):
        raise _damaged() from None
    return "image/jpeg"


def _check_whole(image: Any, upload: "File[Any]") -> None:
    """Pillow's `verify` reads a PNG to its end, but only the header of a GIF or a TIFF."""
    if image.format == "GIF":
        upload.seek(0)
        if not upload.read().rstrip(b"\0").endswith(b"\0;"):  # the last block, then the trailer
            raise _damaged()
    elif image.format == "TIFF":
        for page in range(image.n_frames):
            image.seek(page)
            tags = image.tag_v2
            ends = [
                start + length
                for starts, lengths in _TIFF_EXTENTS.items()
                for start, length in zip(tags.get(starts, ()), tags.get(lengths, ()), strict=True)
            ]
            if not ends or max(ends) > upload.size:
                raise _damaged()
    else:
        image.verify()


def _damaged() -> ValidationError:
    return ValidationError(_("The file is damaged or incomplete."), code="damaged")


def _honest_name(name: str, content_type: str) -> str:
    """End the name as the content demands, so that no download opens as a page or a program."""
    printable = "".join(char for char in name if char.isprintable() or char in "\u200c\u200d")
    name = PurePosixPath(printable.replace("\\", "/")).name[-_MAX_NAME_LENGTH:] or "attachment"
    endings = (ENDINGS | WORD_ENDINGS)[content_type]
    return name if name.lower().endswith(endings) else name + endings[0]
