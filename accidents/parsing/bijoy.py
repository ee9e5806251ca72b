"""Bangla typed in Bijoy, whose fonts (SutonnyMJ and its kin) draw Bangla over Latin characters.

Bijoy stores shapes in the order they are drawn, and Unicode stores letters in the order they are
spoken. So each shape is first spelled out, and each syllable is then put in order.
"""

import re
import unicodedata
from collections.abc import Iterable

HASANTA = "্"
CHANDRABINDU = "ঁ"
REPH = "\ue000"  # stands for the র্ drawn over a letter, until it is moved before that letter


def _shapes(characters: str, letters: str, spelling: str = "{}") -> dict[str, str]:
    pairs = zip(characters, letters.split(), strict=True)
    return {character: spelling.format(letter) for character, letter in pairs}


SHAPES = str.maketrans(
    _shapes("ABCDEFGHIJ", "অ ই ঈ উ ঊ ঋ এ ঐ ও ঔ")
    | _shapes("KLMNOPQRSTUVWXYZ_`", "ক খ গ ঘ ঙ চ ছ জ ঝ ঞ ট ঠ ড ঢ ণ ত থ দ")
    | _shapes("abcdefghijklmnopqrstu", "ধ ন প ফ ব ভ ম য র ল শ ষ স হ ড় ঢ় য় ৎ ং ঃ ঁ")
    | _shapes("0123456789|$", "০ ১ ২ ৩ ৪ ৫ ৬ ৭ ৮ ৯ । ৳")
    | _shapes("vwxyz“–~ƒ‚„…†‡ˆ‰Š", "া ি ী ু ু ু ু ূ ূ ূ ৃ ৃ ে ে ৈ ৈ ৗ")
    | _shapes("ÑÒÓÔÕ", "– “ ” ‘ ’")
    # The upper and the lower halves from which conjuncts are built.
    | _shapes("•”˜™š›¤®¯", "ঙ চ দ দ ন ন ম ষ স", "{}" + HASANTA)
    | _shapes("^Ÿ¡¦¨ª«Ö¬\xadø¥§", "ব ব ব ব য র র র ল ল ল ম ম", HASANTA + "{}")
    | _shapes("‘’‹Œ—Íœè¢£¿ú", "তু থ ক ক্র ত ত ন ণ ভ ভ্র ত্র প", HASANTA + "{}")
    # Conjuncts with a shape of their own.
    | _shapes("°±²³´µ¶ÿ·¸¹º»¼½", "ক্ক ক্ট ক্ষ্ম ক্ত ক্ম ক্র ক্ষ ক্ষ ক্স গু গ্গ গ্দ গ্ধ ঙ্ক ঙ্গ")
    | _shapes("¾ÀÁÂÃÄÅÆÇÈÉÊÐ", "জ্জ জ্ঝ জ্ঞ ঞ্চ ঞ্ছ ঞ্জ ঞ্ঝ ট্ট ড্ড ণ্ট ণ্ঠ ণ্ড ণ্ড")
    | _shapes("ËÌÎÏ×ØÙÚÛÜÝ", "ত্ত ত্থ ত্র দ্দ দ্ধ দ্ব দ্ম ন্ঠ ন্ড ন্ধ ন্স")
    | _shapes("Þßàáâãäåæç", "প্ট প্ত প্প প্স ব্জ ব্দ ব্ধ ভ্র ম্ন ম্ফ")
    | _shapes("éêëìíîïðñ", "ল্ক ল্গ ল্ট ল্ড ল্প ল্ফ শু শ্চ শ্ছ")
    | _shapes("òóôõö÷ùûüýþ", "ষ্ণ ষ্ট ষ্ঠ ষ্ফ স্খ স্ট স্ফ হু হৃ হ্ন হ্ম")
    | {"&": HASANTA, "©": REPH}
)
# Old and new versions of the fonts use these characters differently; their neighbours tell which.
BY_CONTEXT = (
    (re.compile("(?<=[iª«ÖÎµå¿£ø¬])æ"), "y"),
    (re.compile("(?<![š¯])Í"), "Z¥"),
    (re.compile(r"(?<![^\s0-9])Ð"), "Ñ"),
)

CONSONANT = "[ক-হ]়?"
SYLLABLE = re.compile(f"([িেৈ]?)({CONSONANT})((?:{HASANTA}{CONSONANT}|[াী-ৃৗঁ{REPH}])*)")
JOINED = re.compile(HASANTA + CONSONANT)
NOT_UNICODE_BANGLA = re.compile("[^\u0980-\u09ff]+")

# A sign with no letter to carry it: Latin text is full of them when it is read as Bijoy.
STRAY_SIGN = re.compile(f"(?<![ক-হ়])[া-ৌৗ{HASANTA}]|(?<![অ-ৌ])[ঁংঃৎ]|{REPH}")
# Shapes that no Latin text puts beside a letter, and runs of letters that English does not have.
SURE_SIGN = re.compile("[†‡ˆ‰][K-Z_`a-q]|[K-Z_`a-q][©¨ª][a-zA-Z]|[¯¤][^\\w\\s]|MÄ$")
LIKELY_SIGN = re.compile("[K-Z_`bcfghjkmpq][vx]|w[K-Z_`]|^w[bcdfgjkm]|[a-z][†‡©¨ª]|cyi$")
# In Bijoy these letters are ধ, ফ, ৎ, ঃ and ঁ, which are all rare.
ENGLISH = re.compile(r"^M[./]? ?[VLT]\b|[adrtu].*[adrtu]")
# The fonts of Bijoy's maker end in MJ, but those that end in OMJ are Unicode.
FONT = re.compile(r"(?<!O)MJ\b|(?i:^sutonny(?! ?omj)|\bansi\b)")
SAMPLE_WORDS = 2000


def bijoy_to_unicode(text: str) -> str:
    """Convert Bijoy text. What is Unicode Bangla already stays; English cannot be told apart."""
    converted = NOT_UNICODE_BANGLA.sub(lambda run: _convert(run[0]), text)
    return converted.replace(REPH, "র" + HASANTA)


def looks_like_bijoy(cells: Iterable[object]) -> bool:
    """Whether a column's text is probably Bijoy. A person should confirm the converted text.

    Nearly all its words must convert to well-formed Bangla, and many must look unlike Latin text.
    One or two plain words are too little to tell.
    """
    words = _sample_words(cells)
    well_formed = [word for word in words if not STRAY_SIGN.search(_convert(word))]
    sure = {word for word in well_formed if SURE_SIGN.search(word)}
    telling = sure | {word for word in well_formed if LIKELY_SIGN.search(word)}
    return (
        (bool(sure) or len(telling) >= 3)
        and len(well_formed) >= 0.9 * len(words)
        and len(telling) >= 0.4 * len(words)
    )


def is_bijoy_font(name: str) -> bool:
    return bool(FONT.search(name))


def has_bijoy_sign(text: str) -> bool:
    return any(SURE_SIGN.search(word) or LIKELY_SIGN.search(word) for word in text.split())


def looks_like_english(text: str) -> bool:
    """Whether one cell, in a column of Bijoy whose fonts are lost, was typed in English."""
    return text.isascii() and bool(ENGLISH.search(text)) and not has_bijoy_sign(text)


def _sample_words(cells: Iterable[object]) -> set[str]:
    words: set[str] = set()
    for cell in cells:
        if isinstance(cell, str):
            words.update(word for word in cell.split() if re.search("[a-zA-Z].|.[a-zA-Z]", word))
        if len(words) >= SAMPLE_WORDS:
            break
    return words


def _convert(text: str) -> str:
    for pattern, meaning in BY_CONTEXT:
        text = pattern.sub(meaning, text)
    spelled = text.translate(SHAPES).replace(HASANTA * 2, HASANTA).replace("অা", "আ")
    return unicodedata.normalize("NFC", SYLLABLE.sub(_in_spoken_order, spelled))


def _in_spoken_order(syllable: re.Match[str]) -> str:
    vowel_before, consonant, after = syllable.groups()
    joined = "".join(JOINED.findall(after))
    if consonant == "র" and joined.startswith(HASANTA + "য"):
        consonant += "\u200d"  # র with a ya-phala, which would otherwise be drawn as a reph over য
    signs = JOINED.sub("", after)
    reph = "র" + HASANTA if REPH in signs else ""
    nasal = CHANDRABINDU if CHANDRABINDU in signs else ""
    # A sign struck twice is drawn over itself, so the typist never saw the slip.
    vowels_after = "".join(dict.fromkeys(signs.replace(REPH, "").replace(CHANDRABINDU, "")))
    return reph + consonant + joined + vowel_before + vowels_after + nasal
