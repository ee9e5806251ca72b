"""What a text says of each name in it: a river, a place where it happened, or a journey's end."""

from dataclasses import dataclass, field

from accidents.places.gazetteer import Entry, Gazetteer, Kind, names_that_are
from accidents.places.spelling import BOUND, is_genitive
from accidents.places.tokens import Token, tokens_of

#: Further than this from a place, an accident may well be in another district.
_NEAR_KM = 5
_KM_IN = {"kilometres": 1, "miles": 1.852, "metres": 0.001}
_KINDS_OF = {
    "district": {Kind.DISTRICT},
    "upazila": {Kind.UPAZILA},
    "union": {Kind.UNION, Kind.MUNICIPALITY},
    "ghat": {Kind.GHAT},
}
_QUALIFIERS = {*_KINDS_OF, "river", "village", "division", "feature"}
_NOTHING = Token("", "comma")


@dataclass(slots=True, eq=False)
class Mention:
    token: Token
    entries: list[Entry]
    #: The role of the word that says what kind of thing it is.
    qualifier: str = ""
    #: "" if it happened there, or else "near", "beyond", "joined" (to another name) or "away".
    relation: str = ""

    @property
    def districts(self) -> set[str]:
        return {entry.district for entry in self.entries}

    @property
    def is_namesake(self) -> bool:
        """As in "Char Kishoreganj" and "Barishal Road": something else that has the name."""
        return self.qualifier in ("village", "feature", "char", "river")

    def has(self, trait: str) -> bool:
        return self.token.key in names_that_are(trait)


@dataclass(slots=True)
class Mentions:
    places: list[Mention] = field(default_factory=list)
    rivers: list[Mention] = field(default_factory=list)
    roles: set[str] = field(default_factory=set)


def mentions_in(text: str, gazetteer: Gazetteer, *, of_river: bool = False) -> Mentions:
    """With `of_river`, the text answers "Which river?", so a bare name is a river's."""
    tokens = [_NOTHING, _NOTHING, *tokens_of(text, gazetteer), _NOTHING, _NOTHING]
    found = Mentions(roles={token.role for token in tokens})
    both = []
    for at, token in enumerate(tokens):
        # বন্দর is a port, except in বন্দর উপজেলা.
        is_name = token.role == "name" or (
            token.role == "ghat" and token.entries and tokens[at + 1].role == "upazila"
        )
        if not is_name or _is_vessel(tokens, at) or _is_firm(tokens, at):
            continue
        qualifier = _qualifier(tokens, at)
        rivers = [entry for entry in token.entries if entry.kind == Kind.RIVER]
        places = [entry for entry in token.entries if entry.kind != Kind.RIVER]
        river = Mention(token, rivers, qualifier or ("river" if of_river else ""))
        if {tokens[at - 1].role, tokens[at + 1].role} & {"dash", "and"} or "and" in found.roles:
            river.relation = "joined"
        meant = [entry for entry in places if entry.kind in _KINDS_OF.get(qualifier, ())]
        place = Mention(token, meant or places, qualifier, _relation(tokens, at))
        if qualifier == "division":
            continue
        if rivers and river.qualifier == "river":
            found.rivers.append(river)
        elif not rivers or meant:
            found.places.append(place)
        elif any(entry.is_well_known for entry in places):
            both.append((river, place))
        elif not river.has("everyday") and qualifier in ("", "ghat"):
            found.rivers.append(river)
    for river, place in both:
        others = [other for other, _place in both if other is not river]
        if _means_place(river, place, found, others, gazetteer):
            found.places.append(place)
        else:
            found.rivers.append(river)
    return found


def _means_place(
    river: Mention, place: Mention, found: Mentions, others: list[Mention], gazetteer: Gazetteer
) -> bool:
    """Meghna, Bhairab and several more each name a river and an upazila."""
    known = {entry.district for entry in place.entries if entry.is_well_known}
    shared = known & {e.district for m in found.places for e in m.entries if e.is_well_known}
    if shared and not any(gazetteer.may_pass(e.river, d) for e in river.entries for d in shared):
        return True
    if any(entry.river in _river_first(gazetteer) for entry in river.entries):
        return False
    beside_river = found.rivers or any(other.has("river-first") for other in others)
    return bool(shared or beside_river or _is_place_first(river, gazetteer))


def _river_first(gazetteer: Gazetteer) -> set[str]:
    return {e.river for key in names_that_are("river-first") for e in gazetteer.by_key.get(key, ())}


def _is_place_first(river: Mention, gazetteer: Gazetteer) -> bool:
    keys = names_that_are("place-first")
    return any(entry in gazetteer.by_key.get(key, ()) for key in keys for entry in river.entries)


def _is_vessel(tokens: list[Token], at: int) -> bool:
    """As in "MV Bhola" and "MV New Chandpur"."""
    before = tokens[at - 1].role
    return before == "vessel" or (before == "unknown" and tokens[at - 2].role == "vessel")


def _is_firm(tokens: list[Token], at: int) -> bool:
    """As in "Jamuna oil jetty"."""
    is_river = any(entry.kind == Kind.RIVER for entry in tokens[at].entries)
    follows = tokens[at + 1].role == "unknown" and tokens[at + 2].role in ("ghat", "feature")
    return is_river and follows and not tokens[at].ending and tokens[at - 1].role != "river"


def _qualifier(tokens: list[Token], at: int) -> str:
    token, after = tokens[at], tokens[at + 1]
    start = at - 2 if tokens[at - 1].role == "dash" else at - 1
    before = tokens[start].role
    if before == "char":
        return "char"
    # In "Dist. Bhola P.S. Monpura" each word leads its name, in "Bhola district" it follows.
    leads = before in _QUALIFIERS - {"feature", "ghat"} and _leads(tokens, start)
    if leads and (before != "river" or any(e.kind == Kind.RIVER for e in token.entries)):
        return before
    # ভোলার নদী is "a river of Bhola", and not "the river Bhola".
    return after.role if after.role in _QUALIFIERS and not token.ending else ""


def _leads(tokens: list[Token], at: int) -> bool:
    if not tokens[at].letters.isascii():
        return False
    if tokens[at - 1].role not in ("name", "unknown", "sadar"):
        return True
    return tokens[at - 2].role in _QUALIFIERS and _leads(tokens, at - 2)


def _relation(tokens: list[Token], at: int) -> str:
    token = tokens[at]
    first, last = _neighbour(tokens, at, -1), _neighbour(tokens, at, 1)
    before, after = tokens[first], tokens[last]
    bound = after.role == "bound" or (after.role == "dash" and tokens[last + 1].role == "bound")
    if bound or token.ending == BOUND or _is_on_route(tokens, at):
        return "away"
    # English says "5 km from Bhola" and "near Bhola"; Bangla puts such words after the name.
    is_english = token.letters.isascii()
    side, other = (before, after) if is_english else (after, before)
    km = _distance_km(tokens, first if is_english else last, -1 if is_english else 1)
    if km is not None:
        return "near" if km <= _NEAR_KM else "away"
    if side.role == "from" or before.role == "to" or (after.role == "to" and is_english):
        return "away"
    if other.role == "from" and not is_english and not token.ending:
        return "away"
    for index, step in [(first, -1), (last, 1)]:
        if tokens[index].role in ("dash", "and") and _is_an_end(tokens[index + step]):
            return "joined"
    return side.role if side.role in ("near", "beyond") else ""


def _neighbour(tokens: list[Token], at: int, step: int) -> int:
    """The next word that way, past such as "ghat" and "the"."""
    at += step
    while tokens[at].role in ("filler", "ghat", "district", "upazila", "sadar"):
        at += step
    return at


def _is_an_end(token: Token) -> bool:
    return token.role == "unknown" or (
        token.role == "name" and all(entry.kind != Kind.RIVER for entry in token.entries)
    )


def _is_on_route(tokens: list[Token], at: int) -> bool:
    while tokens[at].role in ("name", "dash") and not is_genitive(tokens[at].ending):
        if tokens[at].ending:
            return False
        at += 1
    return tokens[at].role == "route"


def _distance_km(tokens: list[Token], at: int, step: int) -> float | None:
    while tokens[at].role in ("from", "near", "beyond", "filler", "number", "dash"):
        at += step
    if tokens[at].role == "unknown" and tokens[at + step].role in _KM_IN:
        at += step  # "20 km downriver from", or a number in words
    if tokens[at].role not in _KM_IN:
        return None
    number = tokens[at - 1]
    count = float(number.letters) if number.role == "number" else 100
    return count * _KM_IN[tokens[at].role]
