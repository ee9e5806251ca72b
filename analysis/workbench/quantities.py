"""Whether a link joins a result and an input of the same quantity."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.engines.quantities import Quantity
from analysis.workbench import paths
from analysis.workbench.kind import Kind
from analysis.workbench.shapes import shape_of

LABELS = {
    Quantity.PROBABILITY: gettext_lazy("a probability"),
    Quantity.PROBABILITY_AN_ENCOUNTER: gettext_lazy("a probability an encounter"),
    Quantity.PROBABILITY_AN_ACCIDENT: gettext_lazy("a probability an accident"),
    Quantity.ACCIDENTS_A_YEAR: gettext_lazy("accidents a year"),
    Quantity.ENCOUNTERS_A_YEAR: gettext_lazy("encounters a year"),
    Quantity.SHIPS_A_YEAR: gettext_lazy("ships a year"),
    Quantity.DEATHS_A_YEAR: gettext_lazy("deaths a year"),
    Quantity.DEATHS_AN_ACCIDENT: gettext_lazy("deaths an accident"),
    Quantity.DEATHS_A_FATAL_ACCIDENT: gettext_lazy("deaths a fatal accident"),
    Quantity.EQUIVALENT_DEATHS_A_YEAR: gettext_lazy("equivalent deaths a year"),
    Quantity.INJURIES_AN_ACCIDENT: gettext_lazy("injuries an accident"),
    Quantity.MONEY_A_YEAR: gettext_lazy("money a year"),
    Quantity.MONEY_AN_ACCIDENT: gettext_lazy("money an accident"),
    Quantity.MONEY: gettext_lazy("money over an option's life"),
    Quantity.COST_OF_AVERTING: gettext_lazy("money for each harm averted"),
    Quantity.HARM_AVERTED: gettext_lazy("harm averted over an option's life"),
    Quantity.TONNES_A_YEAR: gettext_lazy("tonnes a year"),
    Quantity.TONNES_AN_ACCIDENT: gettext_lazy("tonnes an accident"),
    Quantity.CUBIC_METRES: gettext_lazy("a volume in cubic metres"),
    Quantity.METRES: gettext_lazy("a length in metres"),
    Quantity.KILOMETRES: gettext_lazy("a length in kilometres"),
    Quantity.HOURS: gettext_lazy("a time in hours"),
    Quantity.YEARS: gettext_lazy("a time in years"),
    Quantity.SHIPS: gettext_lazy("a number of ships"),
    Quantity.COUNT: gettext_lazy("a count"),
    Quantity.RATIO: gettext_lazy("a ratio with no unit"),
    Quantity.RANK: gettext_lazy("a rank with no unit"),
    Quantity.STANDARD_ERROR: gettext_lazy("a standard error"),
}


def label_of(quantity: Quantity | None) -> str:
    return str(LABELS[quantity]) if quantity else ""


def agree(wanted: Quantity | None, given: Quantity | None) -> bool:
    """Nothing can be said against a result whose kind states no quantity."""
    return not given or bool(wanted and wanted.agrees_with(given))


def wanted_at(kind: Kind[Any], inputs: Any, path: str) -> Quantity | None:
    places = paths.find(inputs, path)
    return shape_of(kind.inputs).at(inputs, places[0]).quantity if places else None


def disagreement(wanted: Quantity | None, given: Quantity | None) -> str:
    """A sentence, or "" if the two agree."""
    if agree(wanted, given):
        return ""
    sentence = (
        _("This input needs %(wanted)s, but its link gives %(given)s.")
        if wanted
        else _("This input is linked to %(given)s, which is not what it needs.")
    )
    return sentence % {"wanted": label_of(wanted), "given": label_of(given)}


def currencies(inputs: Any) -> Iterator[str]:
    """Those that a model counts its money in."""
    for name, value in inputs.items():
        if name == "currency" and isinstance(value, str):
            yield value
        elif isinstance(value, dict):
            yield from currencies(value)
