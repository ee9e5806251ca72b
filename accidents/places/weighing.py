"""Deciding what a text's names fix beyond doubt. Whatever is in doubt is only a candidate."""

from collections import Counter
from typing import NamedTuple

from accidents.places.gazetteer import Gazetteer, Kind
from accidents.places.mentions import Mention, Mentions, mentions_in
from accidents.places.spelling import is_genitive

#: A key this short is also a word or a place in many another language.
_SHORT = 5
#: An upazila needs more than its name if unions in this many other districts have it too.
_MANY_NAMESAKES = 4
#: Reports call anywhere within some hours of the capital "near Dhaka".
_CAPITAL = "dhaka"


class Area(NamedTuple):
    district: str
    upazila: str = ""


class Verdict(NamedTuple):
    """Slugs and a place code, each "" unless it is beyond doubt."""

    district: str = ""
    upazila: str = ""
    river: str = ""
    #: What else the words may mean, the likeliest first.
    candidates: tuple[Area, ...] = ()


def weigh(gazetteer: Gazetteer, text: str, river_text: str = "", district: str = "") -> Verdict:
    """`river_text` and `district` are what a record says apart from its place."""
    found = mentions_in(text, gazetteer)
    if river_text:
        stated = mentions_in(river_text, gazetteer, of_river=True)
        found.rivers = stated.rivers or found.rivers
        found.roles |= stated.roles & {"tributary", "abroad"}
    return _Scales(gazetteer, found).verdict(district)


class _Scales:
    def __init__(self, gazetteer: Gazetteer, found: Mentions) -> None:
        self.gazetteer, self.found = gazetteer, found
        self.rivers = {entry.river for mention in found.rivers for entry in mention.entries}
        self.here = [m for m in found.places if m.relation not in ("away", "joined")]
        self.has_strange_words = "unknown" in found.roles

    def verdict(self, given: str) -> Verdict:
        if "abroad" in self.found.roles and not given:
            return Verdict(candidates=self._candidates(""))
        district = given or self._district() or self._district_of_joined()
        upazila = self._upazila(district) if district else ""
        candidates = () if upazila else self._candidates(district)
        return Verdict(district, upazila, self._river(district), candidates)

    def _on_river(self, upazila: str) -> bool:
        return any(self.gazetteer.passes(river, upazila) for river in self.rivers)

    def _river_allows(self, district: str) -> bool:
        return not self.rivers or any(self.gazetteer.may_pass(r, district) for r in self.rivers)

    def _alone(self, mention: Mention) -> str:
        """The district that this name fixes with no help but the river's."""
        token, entries = mention.token, mention.entries
        if mention.is_namesake or mention.has("widespread"):
            return ""
        known = [entry for entry in entries if entry.is_well_known] or entries
        if known[0].kind == Kind.DISTRICT and not mention.has("unsure"):
            known = [entry for entry in known if entry.kind == Kind.DISTRICT]
        rivals = {entry.district for entry in known}
        fitting = [entry for entry in known if self._river_allows(entry.district)]
        if len({entry.district for entry in fitting or known}) > 1:
            return ""
        entry = (fitting or known)[0]
        on_river = any(self._on_river(each.upazila) for each in fitting)
        if len(rivals) > 1 and not (on_river and entry.is_well_known):
            return ""
        if not token.is_unmistakable:
            return ""
        if entry.kind == Kind.DISTRICT:
            vague = mention.relation == "near" and (not fitting or entry.district == _CAPITAL)
            is_sure = mention.relation != "beyond" and not vague
            if mention.qualifier == "district" or (self.rivers and fitting):
                return entry.district if is_sure else ""
            is_plain = not mention.has("unsure") and self._is_plainly(mention, entry.district)
            return entry.district if is_sure and is_plain else ""
        if not fitting:
            # Some rivers' courses are incomplete, so an upazila's name can outweigh the river.
            is_unique = entry.kind == Kind.UPAZILA and len(mention.districts) == 1
            is_sure = mention.qualifier == "upazila" or len(token.key) > _SHORT + 2
            return entry.district if is_unique and is_sure else ""
        if on_river or mention.qualifier == ("upazila" if entry.is_well_known else "union"):
            return entry.district
        namesakes = len(mention.districts) - 1
        is_clear = {
            Kind.UPAZILA: namesakes < _MANY_NAMESAKES,
            Kind.GHAT: not namesakes or mention.qualifier == "ghat",
            Kind.MUNICIPALITY: True,
        }.get(entry.kind, False)
        is_short = len(token.key) <= _SHORT and token.key.isascii()
        if not mention.qualifier and (
            mention.has("unsure") or (is_short and self.has_strange_words)
        ):
            return ""
        return entry.district if is_clear and self._is_plainly(mention, entry.district) else ""

    def _is_plainly(self, mention: Mention, district: str) -> bool:
        """False if it is spelt as only some other place is, or is short and oddly spelt."""
        token = mention.token
        if spelt := self.gazetteer.by_letters.get(token.letters):
            return any(entry.district == district for entry in spelt)
        return len(token.key) > _SHORT or not token.key.isascii()

    def _district(self) -> str:
        fixed = {mention: self._alone(mention) for mention in self.here}
        for mention in [m for m in fixed if self._is_division(m, fixed)]:
            if any(
                fixed[mention] in other.districts
                for other in fixed
                if fixed[other] not in ("", fixed[mention])
            ):
                return ""  # it may be the division, or the district with a namesake in it
            del fixed[mention]
        if len(fixed) < 2:
            return next(iter(fixed.values()), "")
        distinct = {mention.token.key: mention for mention in fixed}.values()
        votes = Counter(district for mention in distinct for district in mention.districts)
        agreed = [d for d, count in votes.items() if count > 1 and self._witnesses(d)]
        agreed = [d for d in agreed if votes[d] == max(votes[other] for other in agreed)]
        choices = agreed or list(set(fixed.values()) - {""})
        if len(choices) != 1:
            return ""
        (district,) = choices
        is_address = self._witnesses(district) > 1
        objectors = [
            mention
            for mention, alone in fixed.items()
            if district not in mention.districts and self._objects(mention, alone, district)
        ]
        if is_address:  # a village in it may have a district's name
            objectors = [m for m in objectors if m.qualifier in ("district", "upazila")]
        return "" if objectors else district

    def _witnesses(self, district: str) -> int:
        """How many different, well-known and rightly spelt names lie in the district."""
        return len(
            {
                mention.token.key
                for mention in self.here
                if not (
                    mention.is_namesake or mention.token.is_misspelt or mention.has("widespread")
                )
                and any(e.is_well_known and e.district == district for e in mention.entries)
            }
        )

    def _objects(self, mention: Mention, alone: str, district: str) -> bool:
        """Whether a name that the district lacks is more than a village which is not listed."""
        if alone or (mention.qualifier == "upazila" and mention.entries[0].kind == Kind.UPAZILA):
            return True
        if mention.is_namesake or mention.has("widespread") or mention.token.is_misspelt:
            return False
        division_of = self.gazetteer.division_of
        divisions = [division_of[e.district] for e in mention.entries if e.is_well_known]
        # The district may be meant as its division, or be the wrong bank of a border river.
        return district in divisions or set(divisions) == {division_of[district]}

    def _is_division(self, mention: Mention, fixed: dict[Mention, str]) -> bool:
        """As in "Bhola, Barishal". Each division has the name of one of its districts."""
        name = fixed[mention]
        if not name or mention.qualifier or mention.entries[0].kind != Kind.DISTRICT:
            return False
        earlier = self.here[: self.here.index(mention)]
        inner = self.here if is_genitive(mention.token.ending) else earlier
        return any(
            fixed[other] not in ("", name) and self.gazetteer.division_of[fixed[other]] == name
            for other in inner
        )

    def _district_of_joined(self) -> str:
        """Between two places of one district is in that district."""
        joined = [mention for mention in self.found.places if mention.relation == "joined"]
        districts = {self._alone(mention) for mention in joined}
        return districts.pop() if len(joined) > 1 and len(districts) == 1 and not self.here else ""

    def _upazila(self, district: str) -> str:
        named: dict[bool, set[str]] = {True: set(), False: set()}
        for mention in self.here:
            inside = [entry for entry in mention.entries if entry.district == district]
            token = mention.token
            if not inside or mention.is_namesake or (token.is_misspelt and not token.is_slight):
                continue
            kinds = {entry.kind for entry in inside}
            # Bakerganj is an upazila, and also the old name of its district.
            best = Kind.UPAZILA if Kind.UPAZILA in kinds else min(kinds)
            for entry in inside:
                if entry.kind == best != Kind.DISTRICT:
                    named[entry.is_well_known or mention.qualifier == "union"].add(entry.upazila)
        if "sadar" in self.found.roles and not named[True] and district in self.gazetteer.sadar_of:
            return self.gazetteer.sadar_of[district]
        upazilas = named[True] or named[False]
        if len(upazilas) != 1:
            return ""
        (upazila,) = upazilas
        return upazila if named[True] or not self.rivers or self._on_river(upazila) else ""

    def _river(self, district: str) -> str:
        if "tributary" in self.found.roles:
            return ""
        mentions = self.found.rivers
        if not any(mention.relation == "joined" for mention in mentions):
            mentions = [m for m in mentions if m.qualifier == "river"] or mentions
        rivers = {self._river_meant(mention, district) for mention in mentions} - {""}
        return rivers.pop() if len(rivers) == 1 else ""

    def _river_meant(self, mention: Mention, district: str) -> str:
        token, rivers = mention.token, [entry.river for entry in mention.entries]
        here = [river for river in rivers if district and self.gazetteer.may_pass(river, district)]
        is_called_river = mention.qualifier == "river"
        if token.is_misspelt and not (token.is_slight and (here or is_called_river)):
            return ""
        if here or is_called_river:
            return (here or rivers)[0]
        # Mills and oil depots far from a river bear its name.
        is_listed = token.letters in self.gazetteer.by_letters or not self.has_strange_words
        return rivers[0] if not district and is_listed else ""

    def _candidates(self, district: str) -> tuple[Area, ...]:
        ranks: dict[Area, tuple[bool, bool, bool, int]] = {}
        for mention in self.found.places:
            if not (district or self.rivers or self._is_worth_proposing(mention)):
                continue
            is_away = mention not in self.here
            entries = [entry for entry in mention.entries if district in ("", entry.district)]
            is_vague = mention.token.is_misspelt or mention.has("widespread")
            entries = [
                entry
                for entry in entries
                if self._river_allows(entry.district) or (entry.is_well_known and not is_vague)
            ]
            whole = {entry.district for entry in entries if entry.kind == Kind.DISTRICT}
            for entry in entries:
                if entry.district in whole and (district or entry.kind != Kind.DISTRICT):
                    continue  # the town that has the district's name
                if whole and not (entry.is_well_known or self._on_river(entry.upazila)):
                    continue  # a far-off union that has the district's name
                area = Area(entry.district, entry.upazila)
                fits = self._on_river(entry.upazila) or (
                    not entry.upazila and self._river_allows(entry.district)
                )
                rank = (is_away, mention.is_namesake, not fits and bool(self.rivers), entry.kind)
                ranks[area] = min(rank, ranks.get(area, rank))
        return tuple(sorted(ranks, key=lambda area: (ranks[area], area)))

    def _is_worth_proposing(self, mention: Mention) -> bool:
        """A word of a foreign text may sound like a union by chance."""
        token = mention.token
        if not token.letters.isascii():
            return True
        if token.is_misspelt or token.letters not in self.gazetteer.by_letters:
            return len(token.key) > _SHORT + (2 if self.has_strange_words else 0)
        is_known = mention.entries[0].is_well_known and not mention.has("unsure")
        return is_known or not self.has_strange_words or len(token.key) > _SHORT + 2
