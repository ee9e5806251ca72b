"""A fault tree as the workbench stores it: the logic, and where its probabilities come from."""

from collections.abc import Iterable
from typing import Annotated, Self

from django.utils.translation import gettext, gettext_noop
from pydantic import Field, model_validator

from accidents.choices import AccidentType
from analysis.engines.errors import InputError
from analysis.engines.faulttree import FaultTree, Method
from analysis.engines.faulttree.model import Part
from analysis.engines.inputs import Hidden, Inputs, Labels, Lookup

KEY = "fault-tree"
METHOD_LABELS = {
    "exact": gettext_noop("Exact"),
    "rare-event": gettext_noop("Rare-event sum"),
    "mcub": gettext_noop("Min-cut upper bound"),
    "gate-by-gate": gettext_noop("Gate by gate"),
}


class Option(Part):
    """A risk control option."""

    factors: dict[str, Annotated[float, Field(ge=0)]] = Field(
        default={},
        title=gettext_noop("Factors by event"),
        description=gettext_noop("A factor of 0.7 makes an event 30 per cent rarer."),
    )
    source: str = Field(
        default="",
        title=gettext_noop("Source of the effects"),
        description=gettext_noop("Without one, the effects are shown as assumed."),
    )
    in_force: bool = Field(default=False, title=gettext_noop("In force: count it in every result"))


class Rate(Inputs):
    """Accidents over years or vessel-years, with the exact 95% Poisson interval."""

    count: int
    exposure: float
    value: float
    low: float
    high: float


class Basis(Inputs):
    """What the register held when a run was made. Weights go by cause."""

    #: The selection, with its period and type filled in.
    query: str
    years: int
    total_weight: float
    weights: dict[str, float]
    has_published: bool
    #: For the intervals: single accidents, and the totals of all others.
    accidents: list[dict[str, float]]
    pooled: dict[str, float]
    #: By event, before any change or option.
    probabilities: dict[str, float]
    per_year: Rate | None
    per_vessel_year: Rate | None


class TreeInputs(Inputs):
    tree: FaultTree = Field(title=gettext_noop("Tree"))
    accident_type: Annotated[str, Lookup("type")] = Field(
        default="",
        title=gettext_noop("Type of accident"),
        description=gettext_noop("Events with causes take their probability from these accidents."),
    )
    other_types: list[Annotated[str, Lookup("type")]] = Field(
        default=[], title=gettext_noop("Other types of accident that count as the same")
    )
    #: The period, sources and filter, as the query string of a `Selection`.
    selection: Annotated[str, Hidden()] = ""
    use_published: bool = Field(
        default=True, title=gettext_noop("Use the published totals of 1981–2018 where they apply")
    )
    method: Annotated[Method, Labels(METHOD_LABELS)] = Field(
        default="exact", title=gettext_noop("Method")
    )
    options: list[Option] = Field(default=[], title=gettext_noop("Risk control options"))
    basis: Annotated[Basis | None, Hidden()] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.accident_type:
            self._check_binding()
        events = {event.code for event in self.tree.events if event.kind != "house"}
        for row, option in enumerate(self.options):
            if any(other.code == option.code for other in self.options[:row]):
                raise InputError(gettext("Another option has this code."), "options", row, "code")
            if unknown := sorted(option.factors.keys() - events):
                message = gettext("The tree has no basic event %(code)s.") % {"code": unknown[0]}
                raise InputError(message, "options", row, "factors")
        return self

    def _check_binding(self) -> None:
        if self.accident_type not in AccidentType.values:
            raise InputError(gettext("Choose a type of accident."), "accident_type")
        if not set(self.other_types) <= set(AccidentType.values):
            raise InputError(gettext("Choose a type of accident."), "other_types")
        owners: dict[str, str] = {}
        for row, event in enumerate(self.tree.events):
            for cause in event.causes:
                if cause in owners:
                    message = gettext(
                        "The cause %(cause)s already feeds the event %(event)s, and would be "
                        "counted twice. Use that event here too."
                    ) % {"cause": cause, "event": owners[cause]}
                    raise InputError(message, "tree", "events", row, "causes")
                owners[cause] = event.code


def with_options(tree: FaultTree, options: Iterable[Option]) -> FaultTree:
    """The tree once the options that are in force have scaled its events."""
    factors: dict[str, float] = {}
    for option in options:
        for code, factor in option.factors.items() if option.in_force else ():
            factors[code] = factors.get(code, 1) * factor
    return tree.scaled(factors)
