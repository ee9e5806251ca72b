"""The inputs of a Formal Safety Assessment, in the order of its five steps."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from analysis.engines.assessment.event_tree import Amount, Deaths, Frequency, Loss
from analysis.engines.assessment.matrix import CONSEQUENCES, OwnMatrix, RiskMatrix
from analysis.engines.errors import InputError
from analysis.engines.inputs import Cards, Hidden, Inputs, Is, Labels, Lookup, Multiline, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.quantities import Quantity

Figure = Literal["frequency", "deaths", "oil_tonnes", "loss", "severe_injuries", "minor_injuries"]
FIGURES: tuple[Figure, ...] = get_args(Figure)
FIGURE_LABELS = {
    "frequency": _("Accidents a year"),
    **CONSEQUENCES,
    "severe_injuries": _("Severe injuries an accident"),
    "minor_injuries": _("Minor injuries an accident"),
}
#: What each counts for in equivalent fatalities, as in IMO's guidelines for an FSA.
EQUIVALENT_DEATHS: dict[Figure, float] = {
    "deaths": 1,
    "severe_injuries": 0.1,
    "minor_injuries": 0.01,
}
Injuries = Annotated[Amount, Is(Quantity.INJURIES_AN_ACCIDENT)]
Averting = Literal["deaths", "frequency", "oil_tonnes", "share"]
AVERTING = {
    "deaths": _("A death"),
    "frequency": _("An accident"),
    "oil_tonnes": _("A tonne of oil spilt"),
    "share": _("All accidents, as Purnomo does"),
}
BENEFITS = {
    "expected": _("The expected loss averted"),
    "whole-loss": _("One whole loss, as Purnomo does"),
}
TOPICS = {
    "organisation": _("Owners and organisation"),
    "navigator": _("Master and crew"),
    "procedures": _("Rules and traffic"),
    "technical": _("Vessel and equipment"),
    "workplace": _("Wheelhouse"),
    "waterway": _("Waterway and weather"),
    "other": _("Other"),
}
Topic = Literal[
    "organisation", "navigator", "procedures", "technical", "workplace", "waterway", "other"
]
Name = Annotated[str, Field(min_length=1, max_length=200)]
#: Nine times in ten the truth lies within this factor of the figure, either way. 1 is certainty.
Spread = Annotated[float, Unit(_("times")), Field(ge=1, le=100)]
EVERY_RISK = "*"


class Hazard(Inputs):
    applies: bool = Field(default=True, title=_("Applies"))
    name: Name = Field(title=_("Hazard"))
    topic: Annotated[Topic, Labels(TOPICS)] = Field(default="other", title=_("Topic"))
    note: str = Field(default="", max_length=500, title=_("Evidence or remark"))


class Risk(Inputs):
    name: Name = Field(title=_("Kind of accident"))
    frequency: Frequency = Field(title=_("Accidents a year"))
    deaths: Deaths | None = Field(default=None, title=_("Deaths an accident"))
    severe_injuries: Injuries | None = Field(
        default=None,
        title=_("Severe injuries an accident"),
        description=_("Ten count as one death"),
    )
    minor_injuries: Injuries | None = Field(
        default=None,
        title=_("Minor injuries an accident"),
        description=_("A hundred count as one death"),
    )
    loss: Loss | None = Field(
        default=None, title=_("Loss an accident"), description=_("In money, without the lives")
    )
    oil_tonnes: Annotated[Amount | None, Unit("t"), Is(Quantity.TONNES_AN_ACCIDENT)] = Field(
        default=None, title=_("Oil spilt an accident")
    )
    ships: Annotated[float | None, Is(Quantity.SHIPS)] = Field(
        default=None, gt=0, title=_("Ships exposed"), description=_("For IMO's matrix")
    )
    frequency_spread: Spread = Field(default=2.0, title=_("The frequency may be out by"))
    consequence_spread: Spread = Field(default=2.0, title=_("The consequences may be out by"))
    hazards: list[Annotated[str, Lookup("hazards")]] = Field(
        default=[], title=_("Hazards that lead to it")
    )


class Effect(Inputs):
    #: "MODEL:PATH" for an input of a stored model, or "risks.NAME.FIGURE" with "*" for every risk.
    acts_on: Annotated[str, Lookup("levers")] = Field(title=_("Acts on"))
    reduction_percent: Annotated[float | None, Unit("%")] = Field(
        default=None, le=100, ge=-1e6, title=_("Reduces it by"), description=_("Negative to raise")
    )
    new_value: float | None = Field(default=None, title=_("Or sets it to"))

    @property
    def factor(self) -> float | None:
        return None if self.reduction_percent is None else 1 - self.reduction_percent / 100

    @property
    def direct(self) -> tuple[str, str] | None:
        """The risk's name and the figure, if it acts on those and not through a model."""
        if not self.acts_on.startswith("risks."):
            return None
        name, _stop, figure = self.acts_on.removeprefix("risks.").rpartition(".")
        return name, figure

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.acts_on:
            raise InputError(_("Choose what the option acts on."), "acts_on")
        if self.factor is not None and self.new_value is not None:
            raise InputError(_("Give a reduction or a new value, not both."), "new_value")
        if self.direct and self.factor is None and self.new_value is None:
            raise InputError(_("Give a reduction or a new value."), "reduction_percent")
        if self.direct and not 0 <= (self.new_value or 0) <= 1e18:
            raise InputError(_("This must be from 0 to 1e18."), "new_value")
        return self


class Cost(Inputs):
    """Unknown until one of its two amounts is given. The other may then be left out."""

    initial: Amount | None = Field(default=None, title=_("At the start"))
    yearly: Amount | None = Field(default=None, title=_("Each year"))
    life_years: Annotated[int, Unit(_("years"))] = Field(default=10, ge=1, le=200, title=_("Life"))
    spread: Spread = Field(default=1.5, title=_("May be out by"))

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, given: Any) -> Any:
        is_priced = isinstance(given, dict) and any(
            given.get(name) is not None for name in ("initial", "yearly")
        )
        return {"initial": 0.0, "yearly": 0.0} | given if is_priced else given

    @property
    def is_known(self) -> bool:
        return self.initial is not None or self.yearly is not None


class Option(Inputs):
    name: Name = Field(title=_("Control option"))
    code: str = Field(
        default="",
        pattern=r"^[A-Za-z0-9-]*$",
        max_length=40,
        title=_("Key"),
        description=_("For scripts; may be blank"),
    )
    effect_spread: Spread = Field(default=2.0, title=_("Its effect may be out by"))
    effects: list[Effect] = Field(min_length=1, max_length=50, title=_("What it changes"))
    cost: Cost = Field(default=Cost(), title=_("Cost"))


class Appraisal(Inputs):
    currency: str = Field(default="BDT", min_length=1, max_length=20, title=_("Currency"))
    discount_percent: Annotated[float, Unit("%")] = Field(
        default=10.0, ge=0, le=100, title=_("Discount rate")
    )
    averting: Annotated[Averting, Labels(AVERTING)] = Field(
        default="deaths", title=_("Work out the cost of averting")
    )
    benefit: Annotated[Literal["expected", "whole-loss"], Labels(BENEFITS)] = Field(
        default="expected", title=_("Count as the benefit")
    )
    discounts_harm: bool = Field(
        default=False, title=_("Discount the harm averted, as well as money")
    )

    @property
    def is_standard(self) -> bool:
        return self.averting != "share" and self.benefit == "expected"

    def corrected(self) -> "Appraisal":
        averting = "frequency" if self.averting == "share" else self.averting
        return self.model_copy(update={"averting": averting, "benefit": "expected"})


class Decision(Inputs):
    threshold: Amount | None = Field(
        default=None,
        title=_("Most that is worth paying"),
        description=_("To avert one death, accident or tonne, as chosen in step 4"),
    )
    remarks: Annotated[str, Multiline()] = Field(
        default="", max_length=10_000, title=_("Remarks"), description=_("Printed with the ranking")
    )


class Rerun(Inputs):
    """One figure of one risk, as its model gave it without and with an option."""

    option: int
    risk: int
    figure: Figure
    before: Amount
    after: Amount


class Study(Inputs):
    hazards: list[Hazard] = Field(default=[], max_length=300, title=_("Hazards"))
    risks: Annotated[list[Risk], Cards()] = Field(default=[], max_length=40, title=_("Risks"))
    matrix: RiskMatrix = Field(default=OwnMatrix(), title=_("Risk matrix"))
    options: list[Option] = Field(default=[], max_length=30, title=_("Control options"))
    appraisal: Appraisal = Field(default=Appraisal(), title=_("Method"))
    decision: Decision = Field(default=Decision(), title=_("Decision"))
    reruns: Annotated[list[Rerun], Hidden()] = []

    @property
    def counts_injuries(self) -> bool:
        return any(risk.severe_injuries or risk.minor_injuries for risk in self.risks)

    @property
    def keys(self) -> list[str]:
        """What each option's results are named after."""
        return [option.code or f"option{n}" for n, option in enumerate(self.options, start=1)]

    def effects(self) -> Iterator[tuple[Effect, tuple[str, int, str, int]]]:
        """Each with its path."""
        for row, option in enumerate(self.options):
            for number, effect in enumerate(option.effects):
                yield effect, ("options", row, "effects", number)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for table in ("hazards", "risks", "options"):
            _refuse_repeats([row.name for row in getattr(self, table)], table, "name")
        _refuse_repeats(self.keys, "options", "code")
        applying = {hazard.name for hazard in self.hazards if hazard.applies}
        averting = self.appraisal.averting
        for row, risk in enumerate(self.risks):
            if risk.name == EVERY_RISK:
                raise InputError(_("This sign stands for every risk."), "risks", row, "name")
            if not applying.issuperset(risk.hazards):
                message = _("One of these is no longer among the hazards that apply.")
                raise InputError(message, "risks", row, "hazards")
            if self.options and getattr(risk, averting, 0) is None:
                message = _("Give this, even as 0, or choose another cost of averting in step 4.")
                raise InputError(message, "risks", row, averting)
        names = {EVERY_RISK, *(risk.name for risk in self.risks)} if self.risks else set()
        for effect, path in self.effects():
            if effect.direct and (effect.direct[0] not in names or effect.direct[1] not in FIGURES):
                raise InputError(_("The study has no such risk or figure."), *path, "acts_on")
        return self


def _refuse_repeats(values: Sequence[str], table: str, field: str) -> None:
    for row, value in enumerate(values):
        if value in values[:row]:
            raise InputError(_("An earlier row has this too."), table, row, field)
