import csv
import unicodedata
from pathlib import Path

import pytest

from accidents.parsing import bijoy_to_unicode, looks_like_bijoy

FIXTURES = Path(__file__).parents[3] / "fixtures"
WORDS = {
    # Plain letters, digits and signs
    "XvKv": "ঢাকা",
    "AvMvbMi": "আগানগর",
    "Puv`cyi": "চাঁদপুর",
    "Pvu`cyi": "চাঁদপুর",
    "1997|": "১৯৯৭।",
    # Vowels drawn before, or on both sides of, their letter
    "ewikvj": "বরিশাল",
    "evsjv‡`k": "বাংলাদেশ",
    "†fvjv": "ভোলা",
    "†bŠKv": "নৌকা",
    "ˆfie": "ভৈরব",
    "†cuŠQv‡bv": "পৌঁছানো",
    "Kywgjøv": "কুমিল্লা",
    "Kzwóqv": "কুষ্টিয়া",
    "cÖwZôv‡bi": "প্রতিষ্ঠানের",
    "Dcw¯’Z": "উপস্থিত",
    # The reph, drawn after its letter
    "`yN©Ubv": "দুর্ঘটনা",
    "msNl©": "সংঘর্ষ",
    "wbe©vnx": "নির্বাহী",
    "wbev©nx": "নির্বাহী",
    "m‡e©v”P": "সর্বোচ্চ",
    "KxwZ©": "কীর্তি",
    "ˆ`N¨©": "দৈর্ঘ্য",
    "ˆ`N©¨": "দৈর্ঘ্য",
    "i¨ve": "র\u200d্যাব",
    # Conjuncts
    "jÂ": "লঞ্চ",
    "PÆMÖvg": "চট্টগ্রাম",
    "j²xcyi": "লক্ষ্মীপুর",
    "bvivqYMÄ": "নারায়ণগঞ্জ",
    "MYcÖRvZš¿x": "গণপ্রজাতন্ত্রী",
    "b‡f¤^i": "নভেম্বর",
    "g„Zz¨": "মৃত্যু",
    "wKš‘": "কিন্তু",
    # Characters that differ between versions of the font
    "†deªæqvwi": "ফেব্রুয়ারি",
    "†deª“qvwi": "ফেব্রুয়ারি",
    "wbæ": "নিম্ন",
    "ch©šÍ": "পর্যন্ত",
    "ch©š—": "পর্যন্ত",
    "AvÍxq": "আত্মীয়",
    "AwMœKvÐ": "অগ্নিকাণ্ড",
    "¶wZ ÿwZ": "ক্ষতি ক্ষতি",
}


@pytest.mark.parametrize(("bijoy", "bangla"), WORDS.items())
def test_bijoy_becomes_unicode_in_spoken_order(bijoy, bangla):
    assert bijoy_to_unicode(bijoy) == unicodedata.normalize("NFC", bangla)


def test_unicode_bangla_beside_bijoy_is_left_alone():
    assert bijoy_to_unicode("বরিশাল †_‡K XvKv") == "বরিশাল থেকে ঢাকা"


@pytest.mark.parametrize(
    "cells",
    [list(WORDS), ["†fvjv"], ["`yN©Ubvi ZvwiL"], ["XvKv", "ewikvj", "Lyjbv", None, 12, "-"]],
)
def test_a_bijoy_column_is_recognised(cells):
    assert looks_like_bijoy(cells)


@pytest.mark.parametrize(
    "cells",
    [
        [],
        ["12", "7/11/1997"],
        ["ঢাকা", "ভোলা"],
        ["MV Nasrin-1", "Mv Mitali", "Mv Bilash", "ML Pinak-6"],
        ["Öland", "Ærø", "Kvarken", "Svendborg", "Šiauliai"],
        ["CafÃ©s", "à¦¢à¦¾à¦•à¦¾"],
        ["Person 1†", "©BIWTA", "12 m³"],
    ],
)
def test_other_text_is_not_taken_for_bijoy(cells):
    assert not looks_like_bijoy(cells)


@pytest.mark.parametrize("name", ["press-accidents", "districts", "causes", "routes"])
def test_no_column_or_cell_of_our_own_data_is_taken_for_bijoy(name):
    with (FIXTURES / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        columns = list(zip(*csv.reader(file), strict=True))
    assert not [column[0] for column in columns if looks_like_bijoy(column)]
    assert not [cell for column in columns for cell in column if looks_like_bijoy([cell])]
