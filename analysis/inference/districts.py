"""Which districts have more accidents than chance explains."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from analysis.blocks import format_number
from analysis.inference.mathematics import SIGNIFICANCE, binomial_tail, holm
from analysis.inference.results import Untested, limited
from analysis.inference.timeline import Timeline
from analysis.statistics import Survey


@dataclass(frozen=True)
class ProneDistrict:
    key: str
    label: str
    accidents: int
    #: After Holm's correction for testing every district.
    p_value: float


@dataclass(frozen=True)
class ProneDistricts:
    districts: list[ProneDistrict]
    #: The mean of the districts that had an accident; many others have no navigable river.
    expected: float
    #: The years that were tested, if they are only some of the period's.
    only_in: str = ""

    @property
    def sentence(self) -> str:
        return limited(self._finding, self.only_in)

    @property
    def _finding(self) -> str:
        if not self.districts:
            return _("No district has more accidents than chance could explain.")
        return _(
            "Accident-prone, with more accidents than chance explains: %(districts)s. The mean "
            "of the districts that had any is %(mean)s; heavier traffic may be the reason."
        ) % {
            "districts": ", ".join(
                f"{district.label} ({format_number(district.accidents)})"
                for district in self.districts
            ),
            "mean": format_number(self.expected, ",.1f"),
        }


def prone_districts(timeline: Timeline, survey: Survey | None = None) -> ProneDistricts | Untested:
    """A `survey` of the same selection by district may save counting again."""
    if timeline.refusal:
        return Untested(timeline.refusal)
    table = timeline.covered_breakdown("district", survey)
    rows = [row for row in table.rows if row.key != UNKNOWN]
    if len(rows) < 2:
        return Untested(_("Too few districts had an accident to compare them."))
    total = sum(row.counts.accidents for row in rows)
    p_values = holm([binomial_tail(row.counts.accidents, total, 1 / len(rows)) for row in rows])
    districts = [
        ProneDistrict(row.key, row.label, row.counts.accidents, p_value)
        for row, p_value in zip(rows, p_values, strict=True)
        if p_value < SIGNIFICANCE
    ]
    return ProneDistricts(districts, total / len(rows), timeline.only_in)
