import io
import random

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accidents.attachments import build_attachment


def picture(format, pages=1, **options):
    noise = random.Random(1)
    first, *rest = (Image.frombytes("L", (64, 64), noise.randbytes(4096)) for _ in range(pages))
    out = io.BytesIO()
    first.save(
        out, format, **options, **({"save_all": True, "append_images": rest} if rest else {})
    )
    return out.getvalue()


def box(kind, content):
    return (8 + len(content)).to_bytes(4) + kind + content


FILES = {
    "tiff": picture("TIFF"),
    "tiff-of-three-pages": picture("TIFF", 3),
    "tiff-compressed": picture("TIFF", 3, compression="tiff_lzw"),
    "gif": picture("GIF"),
    "gif-animated": picture("GIF", 3),
    "png": picture("PNG"),
    "jpeg": picture("JPEG"),
    "webp": picture("WEBP"),
    # Only the boxes of ISO/IEC 23008-12, with no picture in them.
    "heic": box(b"ftyp", b"heic\0\0\0\0mif1heic")
    + box(b"meta", bytes(40))
    + box(b"mdat", bytes(999)),
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", FILES)
def test_a_whole_picture_is_taken_and_part_of_one_is_refused(kind):
    content = FILES[kind]
    whole = build_attachment(SimpleUploadedFile("scan", content))
    assert whole.content_type == f"image/{kind.split('-')[0]}"
    for tenths in range(1, 10):
        with pytest.raises(ValidationError, match="damaged or incomplete"):
            build_attachment(SimpleUploadedFile("scan", content[: len(content) * tenths // 10]))


def test_a_video_in_the_same_kind_of_boxes_is_not_a_picture():
    video = box(b"ftyp", b"isom\0\0\0\0mp41") + box(b"meta", b"") + box(b"mdat", bytes(99))
    with pytest.raises(ValidationError, match="not a picture"):
        build_attachment(SimpleUploadedFile("photo.heic", video))
