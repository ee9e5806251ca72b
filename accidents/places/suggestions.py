"""Places to offer while somebody types."""

import re
from collections.abc import Iterator
from typing import Any

from accidents.places.gazetteer import Entry, Kind
from accidents.places.reading import Locator
from accidents.places.spelling import key_of, letters_of

MOST = 8
_FEWEST_LETTERS = 2
_LAST_WORDS = 3
_WORD = re.compile(r"[^\s,;]+")


def suggest(text: str, *, district: str = "") -> list[dict[str, Any]]:
    """Complete the last name in the text. Places in `district`, a slug, come first."""
    locator = Locator()
    so_far = locator.locate(text)
    river = so_far.river.slug if so_far.river else ""
    ranked = sorted(
        _completions(text, locator),
        key=lambda found: (
            len(found[0]),
            district not in ("", found[1].district),
            not (found[1].is_well_known or found[1].river),
            not (river and locator.gazetteer.passes(river, found[1].upazila)),
            not found[2],
            found[1],
        ),
    )
    suggestions: dict[str, dict[str, Any]] = {}
    for start, entry, _is_whole in ranked:
        if len(suggestions) < MOST:
            suggestion = _suggestion(
                start, entry, locator, in_bangla=not text[len(start)].isascii()
            )
            suggestions.setdefault(suggestion["text"], suggestion)
    return list(suggestions.values())


def _completions(text: str, locator: Locator) -> Iterator[tuple[str, Entry, bool]]:
    """The text before the name, the place, and whether its whole name was typed."""
    for word in list(_WORD.finditer(text))[-_LAST_WORDS:]:
        start, letters = text[: word.start()], letters_of(text[word.start() :])
        if len(letters) >= _FEWEST_LETTERS:
            gazetteer = locator.gazetteer
            for index, typed in [
                (gazetteer.by_letters, letters),
                (gazetteer.by_key, key_of(letters)),
            ]:
                for name in [name for name in index if name.startswith(typed)]:
                    yield from ((start, entry, name == typed) for entry in index[name])


def _suggestion(start: str, entry: Entry, locator: Locator, *, in_bangla: bool) -> dict[str, Any]:
    district = locator.districts.get(entry.district)
    upazila = locator.upazilas.get(entry.upazila)
    # The town that has its district's name would only repeat the district.
    if district and entry.kind > Kind.GHAT and entry.name in district.all_names:
        upazila = None
    areas: list[Any] = [entry, upazila, district]
    names = [(in_bangla and area.name_bn) or area.name for area in areas if area]
    label = ", ".join(dict.fromkeys(names))
    if entry.river:
        label += " নদী" if in_bangla else " river"
    river = locator.rivers.get(entry.river) or locator.locate(start).river
    return {
        "text": start + label,
        "label": label,
        "district": district and district.pk,
        "upazila": upazila and upazila.pk,
        "named_river": river and river.pk,
    }
