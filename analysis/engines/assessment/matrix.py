"""Risk matrices as data. DNV's and IMO's are the same table as a user's own, filled in."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Labels
from analysis.engines.inputs import gettext_noop as _

Level = Literal["negligible", "tolerable", "intolerable"]
Consequence = Literal["deaths", "oil_tonnes", "loss"]
CONSEQUENCES = {
    "deaths": _("Deaths an accident"),
    "oil_tonnes": _("Tonnes of oil spilt an accident"),
    "loss": _("Loss an accident"),
}
PERIODS = {"year": _("Accidents a year"), "ship-year": _("Accidents a ship-year")}
MOST_BANDS = 12


class Band(Inputs):
    name: str = Field(min_length=1, max_length=60, title=_("Name"))
    lowest: float = Field(ge=0, title=_("From"))


class FrequencyBand(Band):
    tolerable_from: int | None = Field(
        default=None, ge=1, title=_("Tolerable from"), description=_("A severity's number")
    )
    intolerable_from: int | None = Field(
        default=None, ge=1, title=_("Intolerable from"), description=_("Blank for never")
    )

    def level(self, column: int) -> Level:
        """`column` counts from 0."""
        if self.intolerable_from and column + 1 >= self.intolerable_from:
            return "intolerable"
        is_tolerable = self.tolerable_from and column + 1 >= self.tolerable_from
        return "tolerable" if is_tolerable else "negligible"


def _severities(*bands: tuple[str, float]) -> list[Band]:
    return [Band(name=name, lowest=lowest) for name, lowest in bands]


def _frequencies(*bands: tuple[str, float, int | None, int | None]) -> list[FrequencyBand]:
    return [
        FrequencyBand(name=name, lowest=lowest, tolerable_from=amber, intolerable_from=red)
        for name, lowest, amber, red in bands
    ]


SeverityBy = Annotated[Consequence, Labels(CONSEQUENCES), Field(title=_("Severity is"))]
Per = Annotated[Literal["year", "ship-year"], Labels(PERIODS), Field(title=_("Frequency is"))]
Severities = Annotated[
    list[Band], Field(min_length=1, max_length=MOST_BANDS, title=_("Severities, mildest first"))
]
Frequencies = Annotated[
    list[FrequencyBand],
    Field(min_length=1, max_length=MOST_BANDS, title=_("Frequencies, rarest first")),
]


@dataclass(frozen=True)
class Placing:
    """Counted from 0, at the rarest and the mildest."""

    row: int
    column: int
    level: Level

    @property
    def risk_index(self) -> int:
        """IMO's: the frequency index plus the severity index, which count from 1."""
        return self.row + self.column + 2


class _Matrix(Inputs):
    severity_by: SeverityBy
    per: Per
    severities: Severities
    frequencies: Frequencies

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("severities", "frequencies"):
            limits = [band.lowest for band in getattr(self, name)]
            if limits[0]:
                raise InputError(_("The first band must start from 0."), name, 0, "lowest")
            for row in range(1, len(limits)):
                if limits[row] <= limits[row - 1]:
                    raise InputError(_("This must exceed the row above."), name, row, "lowest")
        for row, band in enumerate(self.frequencies):
            for name in ("tolerable_from", "intolerable_from"):
                if (getattr(band, name) or 0) > len(self.severities):
                    raise InputError(_("No severity has this number."), "frequencies", row, name)
            if (band.tolerable_from or 0) > (band.intolerable_from or MOST_BANDS):
                message = _("A risk becomes tolerable before it becomes intolerable.")
                raise InputError(message, "frequencies", row, "tolerable_from")
        return self

    @property
    def is_edited(self) -> bool:
        return bool(self.model_dump(exclude_defaults=True))

    def place(self, frequency: float, severity: float) -> Placing:
        """A value on a boundary takes the worse band."""
        row = bisect_right([band.lowest for band in self.frequencies], frequency) - 1
        column = bisect_right([band.lowest for band in self.severities], severity) - 1
        return Placing(row, column, self.frequencies[row].level(column))


class OwnMatrix(_Matrix):
    model_config = ConfigDict(title=_("Our own matrix"))

    standard: Literal["own"] = "own"
    severity_by: SeverityBy = "deaths"
    per: Per = "year"
    severities: Severities = _severities(
        (_("Slight"), 0), (_("Serious"), 0.1), (_("Fatal"), 1), (_("Disastrous"), 10)
    )
    frequencies: Frequencies = _frequencies(
        (_("Very rare"), 0, 4, None),
        (_("Rare"), 0.001, 3, None),
        (_("Occasional"), 0.01, 2, None),
        (_("Likely"), 0.1, 1, 4),
        (_("Every year"), 1, 1, 3),
    )


class DnvMatrix(_Matrix):
    """DNV GL (2015), as in Figure 3.3 of Purnomo (2019). The limits under 3 tonnes are ours."""

    model_config = ConfigDict(title=_("DNV's matrix, by oil spilt"))

    standard: Literal["dnv"] = "dnv"
    severity_by: SeverityBy = "oil_tonnes"
    per: Per = "year"
    severities: Severities = _severities(
        (_("None"), 0),
        (_("Negligible"), 0.03),
        (_("Significant"), 0.3),
        (_("Serious"), 3),
        (_("Critical"), 30),
        (_("Catastrophic"), 300),
    )
    frequencies: Frequencies = _frequencies(
        (_("Rarer still"), 0, None, None),
        (_("Once in 100,000 years"), 1e-5, 6, None),
        (_("Once in 10,000 years"), 1e-4, 5, None),
        (_("Once in 1,000 years"), 1e-3, 4, None),
        (_("Once in 100 years"), 0.01, 3, 6),
        (_("Once in 10 years"), 0.1, 2, 5),
        (_("Once a year"), 1, 1, 4),
        (_("Ten times a year"), 10, 1, 3),
    )


class ImoMatrix(_Matrix):
    """Each index stands for a power of ten, and takes what is nearest to it on a log scale.

    IMO gives the indices no levels. Ours are: tolerable from a risk index of 5, intolerable from 9.
    """

    model_config = ConfigDict(title=_("IMO's matrix, by deaths and ship-years"))

    standard: Literal["imo"] = "imo"
    severity_by: SeverityBy = "deaths"
    per: Per = "ship-year"
    severities: Severities = _severities(
        (_("1 Minor"), 0),
        (_("2 Significant"), 0.0316),
        (_("3 Severe"), 0.316),
        (_("4 Catastrophic"), 3.16),
    )
    frequencies: Frequencies = _frequencies(
        (_("1 Extremely remote"), 0, 4, None),
        ("2", 3.16e-5, 3, None),
        (_("3 Remote"), 3.16e-4, 2, None),
        ("4", 3.16e-3, 1, None),
        (_("5 Reasonably probable"), 0.0316, 1, 4),
        ("6", 0.316, 1, 3),
        (_("7 Frequent"), 3.16, 1, 2),
    )


RiskMatrix = Annotated[OwnMatrix | DnvMatrix | ImoMatrix, Field(discriminator="standard")]
