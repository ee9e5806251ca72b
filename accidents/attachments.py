"""Checking an upload by its content and size. The form, the API and the admin all call this."""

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
#: The types accepted, each with the endings that its name may have.
ENDINGS = {
    "image/jpeg": (".jpg", ".jpeg"),
    "image/png": (".png",),
    "image/webp": (".webp",),
    "image/gif": (".gif",),
    "image/tiff": (".tif", ".tiff"),
    PDF: (".pdf",),
}
_PDF_TAIL_BYTES = 4096
_MAX_NAME_LENGTH = 200


def build_attachment(upload: "File[Any]", *, kind: str = "", caption: str = "") -> Attachment:
    """An unsaved attachment for `services.update_report`, or a `ValidationError` saying why not."""
    if not upload.size:
        raise ValidationError(_("The file is empty."), code="empty")
    if upload.size > MAX_BYTES:
        raise ValidationError(too_large_message(), code="too_large")
    upload.seek(0)
    content_type = _pdf_type(upload) if upload.read(5) == b"%PDF-" else _image_type(upload)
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


def _pdf_type(upload: "File[Any]") -> str:
    upload.seek(max(0, upload.size - _PDF_TAIL_BYTES))
    if b"%%EOF" not in upload.read():
        raise _damaged()
    return PDF


def _image_type(upload: "File[Any]") -> str:
    from PIL import Image, UnidentifiedImageError  # only an upload pays for Pillow

    upload.seek(0)
    try:
        image = Image.open(upload, formats=["JPEG", "PNG", "WEBP", "GIF", "TIFF"])
        if image.format not in ("JPEG", "MPO"):  # phones write MPO: a JPEG with a second frame
            image.verify()
            return f"image/{str(image.format).lower()}"
        # verify() does not read a JPEG. Decoding it at an eighth of its size does, cheaply.
        image.draft("L", (1, 1))
        image.load()
    except UnidentifiedImageError:
        message = _("The file is not a picture (JPEG, PNG, WebP, GIF or TIFF) or a PDF.")
        raise ValidationError(message, code="wrong_type") from None
    except Image.DecompressionBombError:
        message = _("The picture has too many pixels. Save it at a smaller size.")
        raise ValidationError(message, code="too_large") from None
    except (OSError, SyntaxError, ValueError, IndexError):
        raise _damaged() from None
    return "image/jpeg"


def _damaged() -> ValidationError:
    return ValidationError(_("The file is damaged or incomplete."), code="damaged")


def _honest_name(name: str, content_type: str) -> str:
    """End the name as the content demands, so that no download opens as a page or a program."""
    printable = "".join(char for char in name if char.isprintable() or char in "\u200c\u200d")
    name = PurePosixPath(printable.replace("\\", "/")).name[-_MAX_NAME_LENGTH:] or "attachment"
    endings = ENDINGS[content_type]
    return name if name.lower().endswith(endings) else name + endings[0]
