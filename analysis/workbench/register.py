"""Numbers that a model takes from the register: a count a year, a share or a mean toll."""

from dataclasses import replace
from typing import Annotated, Any, Literal, NamedTuple

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import Field

from accidents.choices import AccidentType, Damage, Pollution
from accidents.models import Accident, Source
from accidents.selection import FIRST_YEAR, LAST_YEAR, Selection
from analysis import statistics
from analysis.engines.errors import ModelError
from analysis.engines.inputs import Inputs, Labels, Lookup
from analysis.engines.quantities import Quantity

Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
FIGURES = {
    "accidents-a-year": gettext_noop("Accidents a year"),
    "deaths-a-year": gettext_noop("Deaths a year"),
    "deaths-an-accident": gettext_noop("Deaths an accident"),
    "share-sinking": gettext_noop("Share that ended in sinking or capsize"),
    "share-fire": gettext_noop("Share that led to fire or explosion"),
    "share-fatal": gettext_noop("Share with deaths"),
    "share-total-loss": gettext_noop("Share in which a vessel was a total loss"),
    "share-polluting": gettext_noop("Share that caused pollution"),
}
QUANTITIES = dict.fromkeys(FIGURES, Quantity.PROBABILITY_AN_ACCIDENT) | {
    "accidents-a-year": Quantity.ACCIDENTS_A_YEAR,
    "deaths-a-year": Quantity.DEATHS_A_YEAR,
    "deaths-an-accident": Quantity.DEATHS_AN_ACCIDENT,
}
FigureKey = Literal[
    "accidents-a-year", "deaths-a-year", "deaths-an-accident", "share-sinking", "share-fire",
    "share-fatal", "share-total-loss", "share-polluting",
]  # fmt: skip


class Accidents(Inputs):
    """Which accidents are meant, as an input that the editor can draw."""

    first_year: Year | None = Field(default=None, title=gettext_noop("From year"))
    last_year: Year | None = Field(default=None, title=gettext_noop("To year"))
    type: Annotated[str, Lookup("type")] = Field(default="", title=gettext_noop("Type"))
    district: Annotated[str, Lookup("district")] = Field(default="", title=gettext_noop("District"))
    named_route: Annotated[str, Lookup("named-route")] = Field(
        default="", title=gettext_noop("Route")
    )
    vessel_group: Annotated[str, Lookup("vessel-group")] = Field(
        default="", title=gettext_noop("Vessel group")
    )
    season: Annotated[str, Lookup("season")] = Field(default="", title=gettext_noop("Season"))
    sources: list[Annotated[str, Lookup("source")]] = Field(
        default=[],
        title=gettext_noop("Sources"),
        description=gettext_noop("Tick none for the sources that are counted by default."),
    )

    def selection(self) -> Selection:
        chosen = self.model_dump(exclude={"sources", "first_year", "last_year"})
        filters = {name.replace("_", "-"): [key] for name, key in chosen.items() if key}
        return Selection(self.sources, self.first_year, self.last_year, filters=filters)


class RegisterFigure(Inputs):
    figure: Annotated[FigureKey, Labels(FIGURES)] = Field(title=gettext_noop("Figure"))
    accidents: Accidents = Field(default=Accidents(), title=gettext_noop("Of these accidents"))


class Ratio(NamedTuple):
    """A count, over the years or the accidents that it is of."""

    counted: int
    of: int

    @property
    def value(self) -> float:
        return self.counted / self.of


def read_figure(figure: str, selection: Selection) -> Ratio:
    """Accidents in which the matter was not recorded are left out of a share or a mean."""
    if figure.startswith("share-"):
        known, counted = _share(figure, selection.accidents())
        ratio = Ratio(counted.count(), known.count())
    elif figure == "deaths-an-accident":
        totals = statistics.totals(selection)
        ratio = Ratio(totals.deaths or 0, totals.accidents - totals.deaths_unknown)
    else:
        ratio = _a_year(figure, selection)
    if not ratio.of:
        raise ModelError(
            _("The register has no records from which to work out “%(figure)s” for this choice.")
            % {"figure": _(FIGURES[figure])}
        )
    return ratio


def behind_figure(figure: str, selection: Selection) -> Selection:
    """The accidents that a figure rests on. A rate takes only the years that are complete."""
    from analysis.inference.timeline import Timeline

    if not figure.endswith("-a-year"):
        return selection
    years = [year.year for year in Timeline(selection).complete_years]
    period = replace(selection, first_year=years[0], last_year=years[-1])
    if len(years) > years[-1] - years[0]:
        return period
    return replace(period, filters={**selection.filters, "year": list(map(str, years))})


def _a_year(figure: str, selection: Selection) -> Ratio:
    """Over the years that the sources cover in full, as the dashboard's rates are."""
    from analysis.inference.timeline import Timeline

    timeline = Timeline(selection)
    if timeline.rate_refusal:
        raise ModelError(timeline.rate_refusal)
    years = [year.complete for year in timeline.years if year.complete]
    counts = [year.accidents if figure == "accidents-a-year" else year.deaths for year in years]
    known = [count for count in counts if count is not None]
    return Ratio(sum(known), len(known))


def ended_in_sinking(accidents: QuerySet[Accident]) -> QuerySet[Any]:
    return _share("share-sinking", accidents)[1]


def _share(figure: str, accidents: QuerySet[Accident]) -> tuple[QuerySet[Any], QuerySet[Any]]:
    # SQLite cannot look inside a JSON list, so its text is searched.
    known = accidents.alias(sequel=Cast("followed_by", TextField()))
    sank = _led_to(AccidentType.SINKING, AccidentType.CAPSIZE)
    burnt = _led_to(AccidentType.FIRE, AccidentType.EXPLOSION)
    # An empty list means "nothing followed" only where somebody was asked, as the form does.
    is_told = Q(source__slug=Source.DEPARTMENT) | ~Q(sequel="[]") | ~Q(vessel_damage="")
    is_known, is_counted = {
        "share-sinking": (is_told | sank, sank),
        "share-fire": (is_told | burnt, burnt),
        "share-fatal": (Q(deaths__isnull=False), Q(deaths__gt=0)),
        "share-total-loss": (~Q(vessel_damage=""), Q(vessel_damage=Damage.TOTAL_LOSS)),
        "share-polluting": (~Q(pollution=""), ~Q(pollution=Pollution.NONE)),
    }[figure]
    return known.filter(is_known), known.filter(is_known & is_counted)


def _led_to(*types: str) -> Q:
    return Q(*(Q(type=key) | Q(sequel__contains=f'"{key}"') for key in types), _connector=Q.OR)
