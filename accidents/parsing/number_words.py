"""Whole numbers below a thousand, written out in English or Bangla."""

import re
import unicodedata

from accidents.parsing.numbers import ZERO_WORDS

UNITS = """one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
sixteen seventeen eighteen nineteen"""
TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
# Bangla has a word for each number from 1 to 99. A slash separates two spellings.
BANGLA = """
এক দুই তিন চার পাঁচ/পাচ ছয় সাত আট নয় দশ
এগারো/এগার বারো/বার তেরো/তের চৌদ্দ/চোদ্দ পনেরো/পনের ষোলো/ষোল সতেরো/সতের আঠারো/আঠার উনিশ/ঊনিশ বিশ/কুড়ি
একুশ বাইশ তেইশ চব্বিশ পঁচিশ ছাব্বিশ সাতাশ আটাশ/আঠাশ ঊনত্রিশ/উনত্রিশ ত্রিশ/তিরিশ
একত্রিশ বত্রিশ তেত্রিশ চৌত্রিশ পঁয়ত্রিশ ছত্রিশ সাঁইত্রিশ আটত্রিশ ঊনচল্লিশ/উনচল্লিশ চল্লিশ
একচল্লিশ বিয়াল্লিশ তেতাল্লিশ চুয়াল্লিশ পঁয়তাল্লিশ ছেচল্লিশ সাতচল্লিশ আটচল্লিশ ঊনপঞ্চাশ/উনপঞ্চাশ পঞ্চাশ
একান্ন বায়ান্ন/বাহান্ন তিপ্পান্ন চুয়ান্ন পঞ্চান্ন ছাপ্পান্ন সাতান্ন আটান্ন ঊনষাট/উনষাট ষাট
একষট্টি বাষট্টি তেষট্টি চৌষট্টি পঁয়ষট্টি ছেষট্টি সাতষট্টি আটষট্টি ঊনসত্তর/উনসত্তর সত্তর
একাত্তর বাহাত্তর তিয়াত্তর চুয়াত্তর পঁচাত্তর ছিয়াত্তর সাতাত্তর আটাত্তর ঊনআশি/উনআশি আশি
একাশি বিরাশি তিরাশি চুরাশি পঁচাশি ছিয়াশি সাতাশি আটাশি/অষ্টাশি ঊননব্বই/উননব্বই নব্বই
একানব্বই বিরানব্বই তিরানব্বই চুরানব্বই পঁচানব্বই ছিয়ানব্বই সাতানব্বই আটানব্বই নিরানব্বই
"""
HUNDREDS = re.compile(r"(.+?) ?(?:hundred|শত|শো|শ)(?: (?:and )?(.+))?")


def _below_a_hundred() -> dict[str, int]:
    units = UNITS.split()
    words = {word: number for number, word in enumerate(units, start=1)}
    for tens, word in enumerate(TENS.split(), start=2):
        words[word] = 10 * tens
        words |= {f"{word} {unit}": 10 * tens + words[unit] for unit in units[:9]}
    for number, spellings in enumerate(unicodedata.normalize("NFC", BANGLA).split(), start=1):
        words |= dict.fromkeys(spellings.split("/"), number)
    return words


BELOW_A_HUNDRED = _below_a_hundred()


def number_in_words(text: str) -> int | None:
    """The number that plain text spells, if it spells one."""
    text = text.replace("-", " ").strip()
    if text in ZERO_WORDS:
        return 0
    if text in BELOW_A_HUNDRED:
        return BELOW_A_HUNDRED[text]
    if (match := HUNDREDS.fullmatch(text)) and BELOW_A_HUNDRED.get(match[1], 10) < 10:
        rest = BELOW_A_HUNDRED.get(match[2]) if match[2] else 0
        return None if rest is None else 100 * BELOW_A_HUNDRED[match[1]] + rest
    return None
