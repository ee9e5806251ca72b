"""The dashboard's pages: which charts each has, and what it says about them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.basis import holds_every_kind
from accidents.selection import Selection
from analysis import inference
from reports.dashboard.charts import CHARTS
from reports.dashboard.reading import Reading


@dataclass(frozen=True)
class Topic:
    label: StrOrPromise
    #: Keys of `CHARTS`, in two columns. A phone shows the left one first.
    left: Sequence[str]
    right: Sequence[str]
    #: Gives results of `analysis.inference`, each of which has a sentence.
    tests: Callable[[Reading], Sequence[Any]] | None = None
    #: Above the two columns, at the page's whole width.
    wide: Sequence[str] = ()

    def dimensions(self, selection: Selection) -> list[str]:
        charts = (CHARTS[key] for key in (*self.wide, *self.left, *self.right))
        return list(dict.fromkeys(key for chart in charts for key in chart.dimensions(selection)))

    @property
    def has_map(self) -> bool:
        return any(key.endswith("map") for key in (*self.left, *self.right))

    def findings(self, reading: Reading) -> list[str]:
        """Each test's result and what they rest on. Tests that decline alike say so once."""
        if not self.tests:
            return []
        sentences = [result.sentence for result in self.tests(reading)]
        sentences.append(reading.timeline.note)
        counted = (source for source, records in reading.survey.provenance.sources if records)
        if any(holds_every_kind(source) and not source.first_year for source in counted):
            advice = _(
                "If a source holds every accident of some years, an administrator can state "
                "those years under Sources."
            )
            sentences.append(str(advice))
        return list(dict.fromkeys(sentences))


def _each(*tests: Callable[[inference.Timeline], Any]) -> Callable[[Reading], list[Any]]:
    return lambda reading: [test(reading.timeline) for test in tests]


TOPICS = {
    "overview": Topic(
        _("Overview"),
        ["years", "type", "published-type"],
        ["map", "season"],
        _each(inference.against_last_year, inference.against_mean, inference.trend),
    ),
    "years": Topic(_("Year by year"), [], [], wide=["by-year"]),
    "when": Topic(
        _("When"),
        ["years", "season"],
        ["month", "light", "weather"],
        _each(inference.trend, inference.seasonality),
    ),
    "hours": Topic(
        _("Hours and Eid"),
        ["hour", "day-or-night"],
        ["festival", "eid-rates"],
        lambda reading: [inference.festival_rates(reading.timeline, reading.survey)],
    ),
    "where": Topic(
        _("Where"),
        ["map", "division", "published-division", "route", "published-route"],
        ["district", "named-route"],
        lambda reading: [inference.prone_districts(reading.timeline, reading.survey)],
    ),
    "rivers": Topic(
        _("Rivers and routes"),
        ["stretch-map", "service-route"],
        ["black-spots", "river", "upazila"],
    ),
    "vessels": Topic(
        _("Vessels"),
        ["vessel-type", "length", "tonnage"],
        ["vessel-group", "published-vessel-group", "published-tonnage"],
    ),
    "involved": Topic(_("Any vessel"), [], [], wide=["involving"]),
    "causes": Topic(_("Causes"), ["causes"], ["overloading", "weather"]),
    "action-taken": Topic(_("Action taken"), [], [], wide=["action-taken"]),
    "risk": Topic(
        _("Risk"),
        ["fn-curve"],
        ["severity"],
        _each(inference.annual_rate, inference.exposure_rates),
    ),
}
