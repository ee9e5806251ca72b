"""Black spots: the stretches of river with the most accidents."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from analysis.blocks import format_number
from analysis.inference.mathematics import poisson_interval
from analysis.inference.results import Untested
from analysis.inference.timeline import Timeline
from analysis.statistics import Counts, Survey, breakdown

MOST_LISTED = 10


@dataclass(frozen=True)
class BlackSpot:
    key: str
    label: str
    counts: Counts
    #: The exact 95% Poisson interval of its number of accidents.
    interval: tuple[float, float]


@dataclass(frozen=True)
class BlackSpots:
    #: The most accidents first, and among equals the most deaths.
    spots: list[BlackSpot]
    #: The accidents that lack a river or an upazila, and all accidents.
    unplaced: int
    total: int
    #: Whether complete sources hold all of these accidents.
    is_complete: bool

    @property
    def sentence(self) -> str:
        first, *others = self.spots
        if others and others[0].counts.accidents == first.counts.accidents:
            return _("No one stretch has more accidents than all the others.")
        sentence = _("The stretch with the most accidents is %(stretch)s (%(count)s).") % {
            "stretch": first.label,
            "count": format_number(first.counts.accidents),
        }
        if others and others[0].interval[1] >= first.interval[0]:
            sentence += " " + _(
                "Its interval overlaps the next one's, so the order is not certain."
            )
        return sentence

    @property
    def note(self) -> str:
        sentences = [
            _(
                "The ranking does not allow for traffic or for length: a busy stretch may be "
                "safer for each journey than a quiet one."
            )
        ]
        if not self.is_complete:
            sentences.append(
                _("The sources are not complete, so it also shows where accidents get reported.")
            )
        if self.unplaced:
            sentences.append(
                _("Accidents with no known stretch: %(count)s of %(total)s.")
                % {"count": format_number(self.unplaced), "total": format_number(self.total)}
            )
        return " ".join(sentences)


def black_spots(timeline: Timeline, survey: Survey | None = None) -> BlackSpots | Untested:
    """A `survey` of the same selection by stretch saves counting again."""
    by = survey.by.get("stretch") if survey else None
    by = by or breakdown(timeline.selection, "stretch")
    rows = [row for row in by.rows if row.key != UNKNOWN]
    if not rows:
        return Untested(_("No accident has both a river and an upazila, so no stretch is ranked."))
    rows.sort(key=lambda row: (-row.counts.accidents, -(row.counts.deaths or 0)))
    spots = [
        BlackSpot(row.key, row.label, row.counts, poisson_interval(row.counts.accidents))
        for row in rows[:MOST_LISTED]
    ]
    is_complete = not timeline.refusal and not timeline.only_in
    return BlackSpots(spots, by[UNKNOWN].accidents, by.total.accidents, is_complete)
