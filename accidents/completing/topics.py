"""The gaps in the records, and the groups of accidents that one answer can complete."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.completing.answers import CAUSES, in_words
from accidents.completing.proposals import Proposal, Proposer, Reading
from accidents.models import Accident, AccidentCause, Source
from accidents.models.accident import AccidentQuerySet
from accidents.text import search_key

UNCODED = ~Q(Exists(AccidentCause.objects.filter(accident=OuterRef("pk"))))


@dataclass(frozen=True)
class Topic:
    slug: str
    title: StrOrPromise
    #: The accidents that have the gap.
    lacking: Q
    columns: tuple[str, ...]
    read: Callable[[Proposer, Any], Reading]
    #: What a reviewer may choose for a group.
    fields: tuple[str, ...]
    usual_reason: StrOrPromise


_PLACE = (
    *("place", "river", "landmark", "landmark_distance_m", "latitude", "longitude"),
    *("district__slug", "named_river"),
)
_FROM_PLACE = _("Read from the recorded place.")
TOPICS = {
    topic.slug: topic
    for topic in [
        Topic(
            "district",
            _("District"),
            Q(district=None),
            _PLACE,
            Proposer.area,
            ("district", "upazila", "named_river"),
            _FROM_PLACE,
        ),
        Topic(
            "upazila",
            _("Upazila"),
            Q(upazila=None),
            _PLACE,
            Proposer.area,
            ("upazila", "named_river"),
            _FROM_PLACE,
        ),
        Topic(
            "river",
            _("River"),
            Q(named_river=None),
            _PLACE,
            Proposer.river,
            ("named_river",),
            _FROM_PLACE,
        ),
        Topic(
            "service-route",
            _("Service route"),
            Q(service_route=None),
            ("route_as_recorded",),
            Proposer.service_route,
            ("service_route",),
            _("Read from the recorded route."),
        ),
        Topic(
            "route-class",
            _("Route class"),
            Q(route_class=""),
            ("named_river__slug", "upazila__slug", "district__slug"),
            Proposer.route_class,
            ("route_class",),
            _("Taken from the class of the stretch."),
        ),
        Topic(
            "type",
            _("Type"),
            Q(type=""),
            ("type_as_recorded", "cause_as_recorded"),
            Proposer.type,
            ("type",),
            _("Coded from the recorded words."),
        ),
        Topic(
            "causes",
            _("Causes"),
            UNCODED,
            ("cause_as_recorded", "type_as_recorded"),
            Proposer.causes,
            (CAUSES,),
            _("Coded from the recorded words."),
        ),
    ]
}


@dataclass
class Group:
    #: Stays the same while accidents join and leave the group.
    key: str
    wording: str
    proposals: list[Proposal]
    accidents: list[int] = field(default_factory=list)

    @property
    def seen(self) -> str:
        """Sent with a confirmation, so that it reaches only what the reviewer saw."""
        return _digest([self.key, *sorted(self.accidents)])

    @property
    def offers(self) -> list[tuple[str, str, str]]:
        """For each proposal: what its button sends, its answer in words, and its grounds."""
        seen = self.seen
        return [(f"{seen}-{n}", in_words(p.answer), p.why) for n, p in enumerate(self.proposals)]


class Gap(NamedTuple):
    title: StrOrPromise
    count: int  # type: ignore[assignment]
    url: str


def accidents_of(source: Source | None) -> AccidentQuerySet:
    """Those that count. Synthetic ones are completed only where their source is asked for."""
    accidents = Accident.objects.counted()
    return (
        accidents.filter(source=source) if source else accidents.filter(source__is_synthetic=False)
    )


def gaps(source: Source | None) -> list[Gap]:
    """How many accidents lack each thing, with the address at which to complete them."""
    query = {"source": source.slug} if source else {}
    return [
        Gap(
            topic.title,
            accidents_of(source).filter(topic.lacking).count(),
            reverse("completing:groups", args=[topic.slug], query=query),
        )
        for topic in TOPICS.values()
    ]


def groups(topic: Topic, source: Source | None) -> tuple[list[Group], int]:
    """The groups, largest first, and how many more accidents give nothing to go by."""
    rows = accidents_of(source).filter(topic.lacking).order_by("pk")
    alike = defaultdict(list)
    for row in rows.values_list("pk", *topic.columns, named=True):
        alike[row[1:]].append(row)
    proposer, wordless = Proposer(), 0
    found: dict[str, Group] = {}
    for same in alike.values():
        wording, proposals = topic.read(proposer, same[0])
        if not wording:
            wordless += len(same)
            continue
        key = _digest([search_key(wording), *(_keys(proposal) for proposal in proposals)])
        group = found.setdefault(key, Group(key, wording, proposals))
        group.accidents += [row[0] for row in same]
    return sorted(found.values(), key=lambda g: (-len(g.accidents), g.wording)), wordless


def _keys(proposal: Proposal) -> list[object]:
    return [
        [cause.code for cause in value] if name == CAUSES else getattr(value, "slug", value)
        for name, value in proposal.answer.items()
    ]


def _digest(values: Iterable[object]) -> str:
    return sha256(repr(list(values)).encode()).hexdigest()[:16]
