"""What a number is a number of. A result may be linked to an input only if the two agree."""

from enum import StrEnum


class Quantity(StrEnum):
    #: Of whatever its model describes, so it agrees with the two that follow.
    PROBABILITY = "probability"
    PROBABILITY_AN_ENCOUNTER = "probability-an-encounter"
    PROBABILITY_AN_ACCIDENT = "probability-an-accident"
    ACCIDENTS_A_YEAR = "accidents-a-year"
    ENCOUNTERS_A_YEAR = "encounters-a-year"
    SHIPS_A_YEAR = "ships-a-year"
    DEATHS_A_YEAR = "deaths-a-year"
    DEATHS_AN_ACCIDENT = "deaths-an-accident"
    DEATHS_A_FATAL_ACCIDENT = "deaths-a-fatal-accident"
    EQUIVALENT_DEATHS_A_YEAR = "equivalent-deaths-a-year"
    INJURIES_AN_ACCIDENT = "injuries-an-accident"
    MONEY_A_YEAR = "money-a-year"
    MONEY_AN_ACCIDENT = "money-an-accident"
    MONEY = "money"
    COST_OF_AVERTING = "cost-of-averting"
    HARM_AVERTED = "harm-averted"
    TONNES_A_YEAR = "tonnes-a-year"
    TONNES_AN_ACCIDENT = "tonnes-an-accident"
    CUBIC_METRES = "cubic-metres"
    METRES = "metres"
    KILOMETRES = "kilometres"
    HOURS = "hours"
    YEARS = "years"
    SHIPS = "ships"
    COUNT = "count"
    RATIO = "ratio"
    RANK = "rank"
    STANDARD_ERROR = "standard-error"

    def agrees_with(self, other: "Quantity") -> bool:
        pair = {self, other}
        return len(pair) == 1 or (Quantity.PROBABILITY in pair and pair < _PROBABILITIES)


_PROBABILITIES = {
    Quantity.PROBABILITY,
    Quantity.PROBABILITY_AN_ENCOUNTER,
    Quantity.PROBABILITY_AN_ACCIDENT,
}
#: An input in one of these units need not state its quantity.
BY_UNIT = {
    "m": Quantity.METRES,
    "km": Quantity.KILOMETRES,
    "m³": Quantity.CUBIC_METRES,
    "h": Quantity.HOURS,
    "hours": Quantity.HOURS,
}
