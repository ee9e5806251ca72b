"""What each kind of gap is read from, and what is proposed for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accidents.cause_words import CauseReader
from accidents.choices import AccidentType
from accidents.completing.answers import CAUSES, Answer
from accidents.importing.mapping import Mapping
from accidents.importing.reading.proposals import propose
from accidents.importing.reading.vocabulary import Vocabularies
from accidents.models import River, Upazila
from accidents.places.deriving import words_of_place
from accidents.places.models import Stretch
from accidents.places.reading import Candidate, Location, Locator
from accidents.places.routes import RouteReader

#: More would only be a list of every namesake. The group's own page offers every place.
_MOST = 4


@dataclass(frozen=True)
class Proposal:
    answer: Answer
    why: str


class Reading(NamedTuple):
    #: "" where the record gives nothing to go by.
    wording: str
    proposals: list[Proposal]


class Proposer:
    """Each method takes a row of the columns that its topic names."""

    @cached_property
    def _locator(self) -> Locator:
        return Locator()

    @cached_property
    def _routes(self) -> RouteReader:
        return RouteReader(self._locator.gazetteer)

    @cached_property
    def _causes(self) -> CauseReader:
        return CauseReader()

    @cached_property
    def _lists(self) -> Vocabularies:
        return Vocabularies(Mapping(), [])

    @cached_property
    def _stretches(self) -> list[Stretch]:
        return list(Stretch.objects.select_related("river", "upazila__district", "route"))

    def area(self, row: Any) -> Reading:
        """For a missing district, or a missing upazila."""
        wording, location = self._locate(row)
        river = {"named_river": location.river} if location.river and not row.named_river else {}
        if location.district and (location.upazila or not row.district__slug):
            areas = [Candidate(location.district, location.upazila)]
            why = _("The position is there.") if _is_by_position(row) else _("The words say so.")
        else:
            areas = [
                c for c in location.candidates if row.district__slug in (None, c.district.slug)
            ]
            why = _("This is not certain. Check it first.")
        answers = [{k: v for k, v in area._asdict().items() if v} for area in areas[:_MOST]]
        return Reading(wording, [Proposal(answer | river, why) for answer in answers])

    def river(self, row: Any) -> Reading:
        wording, location = self._locate(row)
        found = [location.river] if location.river else []
        why = _("The words say so.")
        return Reading(wording, [Proposal({"named_river": river}, why) for river in found])

    def _locate(self, row: Any) -> tuple[str, Location]:
        text = words_of_place(row.place, row.landmark, row.landmark_distance_m)
        location = self._locator.locate(
            text,
            river=row.river,
            district=row.district__slug or "",
            latitude=row.latitude,
            longitude=row.longitude,
        )
        words = [row.river, text]
        if not text and row.latitude is not None and (location.upazila or location.candidates):
            words.append(_("a position"))
        wording = " · ".join(filter(None, words))
        if wording and row.district__slug:
            wording += f" ({self._locator.districts[row.district__slug]})"
        return wording, location

    def service_route(self, row: Any) -> Reading:
        route = self._routes.read(row.route_as_recorded)
        proposals = [Proposal({"service_route": route}, _("The words say so."))] if route else []
        return Reading(row.route_as_recorded, proposals)

    def route_class(self, row: Any) -> Reading:
        """From the stretch. Where half of it is not known, from each that it could be."""
        locator = self._locator
        river = locator.rivers.get(row.named_river__slug)
        upazila = locator.upazilas.get(row.upazila__slug)
        district = locator.districts.get(row.district__slug)
        if not district:
            return Reading("", [])
        # People often carry a river's name beyond its end. The upazila's own rivers say more.
        is_astray = river and upazila and not self._is_stretch(river, upazila)
        known = None if is_astray else river
        stretches = [
            stretch
            for stretch in (self._stretches if river or upazila else [])
            if known in (None, stretch.river)
            and upazila in (None, stretch.upazila)
            and stretch.upazila.district == district
        ]
        by_class = {stretch.route_class: stretch for stretch in reversed(stretches)}
        proposals = [
            Proposal({"route_class": route_class}, _why(stretch, is_known=bool(known and upazila)))
            for route_class, stretch in sorted(by_class.items())
        ]
        names = [river and _("%(name)s river") % {"name": river}, upazila, district]
        return Reading(", ".join(str(name) for name in names if name), proposals)

    def _is_stretch(self, river: River, upazila: Upazila) -> bool:
        gazetteer = self._locator.gazetteer
        return (
            river.slug not in gazetteer.courses
            or gazetteer.passes(river.slug, upazila.slug)
            or any((s.river, s.upazila) == (river, upazila) for s in self._stretches)
        )

    def type(self, row: Any) -> Reading:
        """A cause, such as "nor'wester", makes no group: no type is invented for it."""
        wording = row.type_as_recorded or row.cause_as_recorded
        keys = propose(wording, self._lists.happenings, self._lists) if wording else []
        if keys and not (keys := [key for key in keys if key in AccidentType.values]):
            return Reading("", [])
        why = _("This is not certain. Check it first.")
        return Reading(wording, [Proposal({"type": key}, why) for key in keys[:1]])

    def causes(self, row: Any) -> Reading:
        """Only words that name a cause make a group: "Collision" says nothing of why."""
        wording = row.cause_as_recorded or row.type_as_recorded
        found = self._causes.propose(wording)
        if not found:
            return Reading("", [])
        why = _("From the words: %(words)s") % {"words": ", ".join(each.words for each in found)}
        return Reading(wording, [Proposal({CAUSES: [each.cause for each in found]}, why)])


def _is_by_position(row: Any) -> bool:
    return row.latitude is not None and not row.place


def _why(stretch: Stretch, *, is_known: bool) -> str:
    sentences = [] if is_known else [_("If it was on the stretch %(name)s.") % {"name": stretch}]
    if stretch.route:
        sentences.append(_("The stretch is on the route %(route)s.") % {"route": stretch.route})
    if stretch.is_model_made:
        sentences.append(_("Its class is model-made and has not been checked."))
    return " ".join(sentences)
