import pytest

from reports.fonts import MISSING, shape, text_width, wrap


def glyph_ids(word):
    return [glyph.id for run in shape(word, "regular") for glyph in run.glyphs]


def test_a_conjunct_is_one_glyph():
    assert len(glyph_ids("ক্ষ")) == 1


def test_the_vowel_sign_i_is_drawn_before_its_consonant():
    assert glyph_ids("কি")[1:] == glyph_ids("ক")


def test_a_word_that_starts_in_latin_is_still_shaped_as_bangla():
    assert glyph_ids("BIWTA-কর্তৃপক্ষের")[6:] == glyph_ids("কর্তৃপক্ষের")


@pytest.mark.parametrize("face", ["regular", "bold", "serif"])
def test_signs_greek_and_bangla_have_glyphs_in_every_face(face):
    text = "±²≤≥→↓×−–⁻⁵∞αλχ৳।‘’০৯"
    runs = shape(text, face)
    assert "".join(run.text for run in runs) == text
    assert all(glyph.id for run in runs for glyph in run.glyphs)


def test_a_character_that_no_font_has_is_marked():
    (run,) = shape("a漢\x00\ud800b", "regular")
    assert run.text == f"a{MISSING * 3}b"
    assert all(glyph.id for glyph in run.glyphs)


def test_wrapping_keeps_every_letter_within_the_width():
    text = "লঞ্চ " + "ক্ষতিগ্রস্ত" * 8 + " and\nthe " + "x" * 60
    lines = wrap(text, 12, 90)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert max(text_width(line, 12) for line in lines) <= 90.01
    assert not any(line.endswith("্") for line in lines)
