"""Reading a service route: "Dhaka-Barisal", "Barishal to Dhaka" and "ঢাকা–বরিশাল" are one."""

import re
from itertools import takewhile

from django.utils.text import slugify

from accidents.models import ServiceRoute
from accidents.places.gazetteer import Entry, Gazetteer, Kind
from accidents.places.spelling import key_of, letters_of
from accidents.places.tokens import Token, tokens_of

#: People name it first, whichever way the vessel was going.
_CAPITAL = "Dhaka"
_LINKS = {"dash", "to", "from", "route", "and"}
_OF_A_TOWN = re.compile(" (?:Sadar|Launch Ghat|River Port|Port|Bazar)$")


class RouteReader:
    """Keep it for one task only, since it remembers the stored routes."""

    def __init__(self, gazetteer: Gazetteer) -> None:
        self.gazetteer = gazetteer
        self._by_slug = ServiceRoute.objects.in_bulk(field_name="slug")
        self._by_wording = {
            key_of(letters_of(name)): route
            for route in self._by_slug.values()
            for name in route.all_names
        }
        self._read: dict[str, ServiceRoute | None] = {}

    def read(self, text: str) -> ServiceRoute | None:
        """The route that the text names beyond doubt. A new one is not saved: see `stored`."""
        if text not in self._read:
            self._read[text] = self._by_wording.get(key_of(letters_of(text))) or self._between(text)
        return self._read[text]

    def _between(self, text: str) -> ServiceRoute | None:
        tokens = tokens_of(text, self.gazetteer)
        tokens = list(takewhile(lambda token: token.letters not in ("via", "("), tokens))
        roles = {token.role for token in tokens}
        if roles & {"unknown", "comma", "char", "river"} or not roles & _LINKS:
            return None
        stops = [self._stop(token) for token in tokens if token.role == "name"]
        # A round trip names its first end again.
        names = list({stop.name: stop for stop in stops if stop}.values())
        if None in stops or len(names) < 2:
            return None
        ends = sorted([names[0], names[-1]], key=lambda end: (end.name != _CAPITAL, end.name))
        route = ServiceRoute(
            slug=slugify(" ".join(end.name for end in ends)),
            name="–".join(end.name for end in ends),
            name_bn="–".join(end.name_bn for end in ends) if all(e.name_bn for e in ends) else "",
        )
        return self._by_slug.setdefault(route.slug, route)

    def _stop(self, token: Token) -> Entry | None:
        """Which of several namesakes is meant does not matter, since a route holds only names."""
        if not token.is_unmistakable:
            return None
        spelt = self.gazetteer.by_letters.get(token.letters, [])
        entries = [entry for entry in token.entries if entry.is_well_known]
        entries = entries or [entry for entry in spelt if entry.kind != Kind.RIVER]
        if not entries:
            return None
        entry = min(entries, key=lambda e: (key_of(letters_of(e.name)) != token.key, e.kind))
        if not token.letters.isascii():
            entry = min(entries, key=lambda e: (key_of(letters_of(e.name_bn)) != token.key, e.kind))
        towns = self.gazetteer.by_letters.get(letters_of(_OF_A_TOWN.sub("", entry.name)), [])
        return next((t for t in towns if t.is_well_known and t.district == entry.district), entry)


def stored(route: ServiceRoute) -> ServiceRoute:
    """Save a route that is new, unless somebody else has just done so."""
    if not route.pk:
        # On a conflict the stored route keeps its names, and gives this one its key.
        ServiceRoute.objects.bulk_create(
            [route], update_conflicts=True, update_fields=["slug"], unique_fields=["slug"]
        )
    return route
