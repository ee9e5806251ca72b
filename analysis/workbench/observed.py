"""What really happened, to set beside a prediction: a typed count, or the register's."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import BaseModel, ConfigDict, Field

from accidents.choices import AccidentType
from accidents.selection import Selection
from analysis.blocks import Block, Column, Heading, Note, Table, format_number
from analysis.engines.inputs import Hidden, Inputs
from analysis.engines.quantities import Quantity
from analysis.engines.traffic.structure import REASONABLE_RATIO
from analysis.workbench.context import Context
from analysis.workbench.kind import Measure
from analysis.workbench.register import Accidents

ModelT = TypeVar("ModelT", bound=BaseModel)


class Record(Inputs):
    accidents: int
    years: float
    #: False where the sources hold only some accidents, so that the count is a lower limit.
    is_whole: bool = True
    #: Further accidents that the register holds, outside the years or sources that are complete.
    others: int = 0


class Counted(Inputs):
    model_config = ConfigDict(title=gettext_noop("A count that I have"))

    source: Literal["count"] = "count"
    accidents: int = Field(ge=0, le=10**6, title=gettext_noop("Accidents"))
    years: float = Field(ge=0.01, le=1000, title=gettext_noop("In this many years"))

    @property
    def record(self) -> Record:
        return Record(accidents=self.accidents, years=self.years)


class Registered(Inputs):
    model_config = ConfigDict(title=gettext_noop("The register"))

    source: Literal["register"] = "register"
    accidents: Accidents = Field(
        default=Accidents(type=AccidentType.COLLISION.value),
        title=gettext_noop("Of these accidents"),
    )
    record: Annotated[Record | None, Hidden()] = None


Observed = Annotated[
    Counted | Registered | None,
    Field(
        title=gettext_noop("Compare with"),
        description=gettext_noop("What has happened at this place, to test the prediction."),
    ),
]


def with_record(
    inputs: ModelT,
    observed: Observed,
    context: Context,
    narrow: Callable[[QuerySet[Any]], QuerySet[Any]] = QuerySet.all,
) -> ModelT:
    """The inputs, with the register's count in their `observed`.

    It is over the years that some source covers in full or, failing any, over all records.
    """
    from analysis.inference.timeline import Timeline

    if not isinstance(observed, Registered):
        return inputs
    selection = observed.accidents.selection()
    timeline = Timeline(selection)
    context.read(selection, "observed")
    listed = narrow(selection.accidents(timeline.basis)).count()
    if whole := timeline.complete_years:
        counted = narrow(timeline.complete_accidents()).count()
        others = listed - counted + narrow(selection.left_out(timeline.basis)).count()
        record = Record(accidents=counted, years=len(whole), others=others)
    else:
        years = _years_searched(selection, [each.year for each in timeline.years])
        record = Record(accidents=listed, years=years, is_whole=False)
    return inputs.model_copy(update={"observed": observed.model_copy(update={"record": record})})


def _years_searched(selection: Selection, recorded: list[int]) -> int:
    """The sources' own period, since the span of the accidents found would overstate their rate."""
    partial = [source for source in selection.chosen_sources() if source.is_selection]
    ends = recorded + [year for s in partial for year in (s.first_year, s.last_year) if year]
    if not ends:
        return 0
    return max(0, (selection.last_year or max(ends)) - (selection.first_year or min(ends)) + 1)


def comparison_results(predicted: float, observed: Observed) -> dict[str, float | None]:
    """A source that holds only some accidents gives no rate, and so no ratio."""
    if not (record := observed and observed.record):
        return {}
    rate = record.accidents / record.years if record.is_whole and record.years else None
    return {
        "observed": record.accidents,
        "observed_years": record.years,
        "observed_others": record.others,
        "observed_a_year": rate,
        "ratio_to_observed": predicted / rate if rate else None,
    }


def comparison_measures(observed: Observed) -> list[Measure]:
    return [
        Measure(
            "observed", _("Accidents observed"), ",d", quantity=Quantity.COUNT, is_observed=True
        ),
        Measure(
            "observed_others",
            _("Further accidents, outside the complete record"),
            ",d",
            quantity=Quantity.COUNT,
            is_observed=True,
        ),
        Measure(
            "observed_years", _("Years observed"), ",g", quantity=Quantity.YEARS, is_observed=True
        ),
        Measure(
            "observed_a_year",
            _("Observed a year"),
            quantity=Quantity.ACCIDENTS_A_YEAR,
            is_observed=True,
        ),
        Measure("ratio_to_observed", _("Predicted ÷ observed"), quantity=Quantity.RATIO),
    ] * bool(observed)


def unused_by(key: str) -> list[str]:
    """A prediction does not rest on what it is compared with."""
    return [] if key.startswith("observed") or key == "ratio_to_observed" else ["observed"]


def comparison_blocks(predicted: float, observed: Observed) -> list[Block]:
    from analysis.inference.mathematics import poisson_interval

    if not (record := observed and observed.record):
        return []
    heading = Heading(_("Against what happened"))
    if not record.years:
        return [heading, Note(_("The register has no records to compare with."), warning=True)]
    expected = predicted * record.years
    low, high = poisson_interval(record.accidents)
    table = Table(
        _("Predicted and observed over %(years)s years")
        % {"years": format_number(record.years, ",g")},
        [Column(_("From")), Column(_("Accidents"), ",.4g"), Column(_("A year"), ".3g")],
        [
            [_("This model"), expected, predicted],
            [
                _("Observed") if record.is_whole else _("Observed, at least"),
                record.accidents,
                record.accidents / record.years,
            ],
        ],
    )
    is_off = expected < low or (record.is_whole and expected > high)
    blocks: list[Block] = [heading, table]
    if record.others:
        sentence = _(
            "The register lists more such accidents, in years or sources that are not complete: "
            "%(count)s. They give no rate, so the table leaves them out."
        )
        blocks.append(Note(sentence % {"count": format_number(record.others)}, warning=True))
    return [*blocks, Note(" ".join(_verdict(expected, record, low, high)), is_off)]


def _verdict(expected: float, record: Record, low: float, high: float) -> list[str]:
    sentences = []
    if not record.is_whole:
        sentences.append(
            _(
                "No source holds every accident of these years, so the count is only a lower "
                "limit: it can show that the model is too low, but not that it is right."
            )
        )
    elif record.accidents:
        ratio = expected / record.accidents
        sentence = (
            _("The ratio of predicted to observed is %(ratio)s, which reaches the usual 0.2.")
            if ratio >= REASONABLE_RATIO
            else _("The ratio of predicted to observed is %(ratio)s, short of the usual 0.2.")
        )
        sentences.append(sentence % {"ratio": format_number(ratio, ".2g")})
    if expected < low:
        sentences.append(_("The model predicts fewer accidents than chance can explain."))
    elif record.is_whole and expected > high:
        sentences.append(_("The model predicts more accidents than chance can explain."))
    elif record.is_whole:
        limits = {"low": format_number(low, ",.1f"), "high": format_number(high, ",.1f")}
        sentence = _("The prediction lies within the count's 95%% interval, %(low)s to %(high)s.")
        sentences.append(sentence % limits)
    return sentences
