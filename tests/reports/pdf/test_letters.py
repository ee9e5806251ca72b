import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from PIL import Image
from pypdf import PdfReader

from accidents.models import InvolvedVessel
from analysis.blocks import Document, PageBreak, Paragraph
from noupath.letterhead.models import letterhead
from reports import pdf
from reports.fonts import EM, MISSING, load, shape
from reports.printing.form import render_form
from tests.factories import build_report
from tests.world import pages_of

WARNING = "that this file cannot print"


@pytest.mark.parametrize("word", ["မြန်မာ", "𑄌𑄋𑄴𑄟𑄳𑄦", "\u200eMV\u200b\ufeff"])
def test_burmese_chakma_and_pasted_marks_print_without_a_warning(word):
    [run] = shape(word, "regular")
    assert all(glyph.id for glyph in run.glyphs)
    assert load(run.font).face.upem == EM
    [page] = pages_of(pdf.render(Document("Title", [Paragraph(word)])))
    assert MISSING not in page


@pytest.mark.parametrize("word", ["سفينة", "漢字", "🚢"])
def test_only_the_page_with_a_letter_that_no_font_has_says_so(word):
    blocks = [Paragraph("Launch"), PageBreak(), Paragraph(word)]
    pages = pages_of(pdf.render(Document("Title", blocks)))
    assert [WARNING in page for page in pages] == [False, True]


@pytest.mark.django_db
def test_the_bangla_form_has_bangla_digits_but_in_identifiers():
    vessel = InvolvedVessel(name="漢", registration_number="M-7654", length_m=43)
    report = build_report("2021-04-04", [vessel], persons_on_board=987, number="2021-0042")
    with translation.override("bn"):
        text = "".join(pages_of(render_form(report, personal=True))).replace(" ", "")
    assert all(part in text for part in ("M-7654", "2021-0042", "৯৮৭", "৪৩", "২০২১"))
    assert "987" not in text


def test_the_emblem_is_set_once_in_the_admin_and_printed(client_of, administrator):
    client, address = client_of(administrator), "/admin/letterhead/letterhead/add/"
    answer = client.post(address, {"name": "Office", "picture": SimpleUploadedFile("a.png", b"x")})
    assert "not a PNG or JPEG picture" in answer.text
    Image.new("RGB", (960, 480), "green").save(file := io.BytesIO(), "JPEG")
    client.post(address, {"name": "Office", "picture": SimpleUploadedFile("a", file.getvalue())})

    assert client.get(address).status_code == 403
    document = Document("Title", [], emblem=bytes(letterhead().emblem), cover=True)
    [image] = PdfReader(io.BytesIO(pdf.render(document))).pages[0].images
    assert image.image.size == (480, 240)
    assert pdf.render(document) == pdf.render(document)
