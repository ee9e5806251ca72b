"""Checks that the inputs of both models share."""

import math
from collections.abc import Iterable
from itertools import pairwise

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs


def check_order(inputs: Inputs, *names: str) -> None:
    for before, name in pairwise(names):
        if getattr(inputs, name) < (least := getattr(inputs, before)):
            title = type(inputs).model_fields[before].title
            raise InputError(f"This must be at least “{title}”, which is {least:g}.", name)


def check_shares(shares: Iterable[float], table: str) -> None:
    if not math.isclose(total := math.fsum(shares), 1, abs_tol=1e-6):
        raise InputError(f"The shares must sum to 1, and they sum to {total:.7g}.", table)


def check_rising(values: Iterable[float], table: str, column: str) -> None:
    for row, (before, value) in enumerate(pairwise(values), start=1):
        if value <= before:
            message = f"This must be more than the row above, which has {before:g}."
            raise InputError(message, table, row, column)
