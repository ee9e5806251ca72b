"""What differs between two versions of a model, in words."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from analysis.blocks import Column, Table
from analysis.models import ModelVersion
from analysis.workbench.listing import Listing, Place

MOST_ROWS = 500


def differences(one: ModelVersion, other: ModelVersion) -> Table:
    """Rows are matched by name where they have one, so removing a row shows only that row."""
    old, new = sorted([one, other], key=lambda version: version.number)
    before, after = Listing(old), Listing(new)
    has_marks = bool(old.assumed or old.links or new.assumed or new.links)
    same_marks = (before.assumed, before.links) == (after.assumed, after.links)

    def is_marked_alike(was: Place, now: Place) -> bool:
        return not has_marks or (same_marks and was.path == now.path)

    def compare(was: Place | None, now: Place | None) -> Iterator[list[str]]:
        if was and now and was.value == now.value and is_marked_alike(was, now):
            return
        texts = [_words(before, was), _words(after, now)]
        if texts[0] != texts[1] and (place := now or was):
            yield [place.label, *texts]
        olds, news = _children(was), _children(now)
        for key in {**news, **olds}:
            yield from compare(olds.get(key), news.get(key))

    rows = list(islice(compare(before.top, after.top), MOST_ROWS + 1))
    note = "" if rows else _("No input differs, unless in its order.")
    if len(rows) > MOST_ROWS:
        note = _("Only the first %(count)d differences are shown.") % {"count": MOST_ROWS}
    heading = _("Version %(number)d")
    columns = [Column(_("Input")), *(Column(heading % {"number": v.number}) for v in (old, new))]
    return Table(_("What differs"), columns, rows[:MOST_ROWS], note=note)


def _words(listing: Listing, place: Place | None) -> str:
    return listing.in_words(place) if place and place.is_leaf else ""


def _children(place: Place | None) -> dict[tuple[str, int], Place]:
    """By label, and by how many before it have that label."""
    seen, children = Counter[str](), {}
    for child in place.children() if place else ():
        children[child.label, seen[child.label]] = child
        seen[child.label] += 1
    return children
