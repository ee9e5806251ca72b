"""The functions that a formula may use, under the names and with the arguments of Open-PSA.

Each raises `ValueError` for arguments outside its range. A deviate's value is its mean.
"""

import math
import operator
from collections.abc import Callable, Container
from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple

_MOST_TESTS = 10_000
_ANY = range(1, 10_000)


class Function(NamedTuple):
    compute: Callable[..., float]
    counts: Container[int]
    #: Its arguments in words, for an error.
    takes: str


def _require(*conditions: bool) -> None:
    if not all(conditions):
        raise ValueError


def exponential(rate: float, hours: float) -> float:
    _require(rate >= 0, hours >= 0)
    return -math.expm1(-rate * hours)


def repairable(on_demand: float, rate: float, repair_rate: float, hours: float) -> float:
    _require(0 <= on_demand <= 1, rate >= 0, repair_rate >= 0)
    settled = exponential(rate + repair_rate, hours)
    return on_demand * (1 - settled) + (settled and settled * rate / (rate + repair_rate))


def weibull(scale: float, shape: float, delay: float, hours: float) -> float:
    _require(scale > 0, shape > 0, delay >= 0, hours >= 0)
    return -math.expm1(-math.pow(max(hours - delay, 0) / scale, shape))


class _Standby(NamedTuple):
    """A part that is tested at intervals, and whose failure is hidden until a test finds it."""

    rate: float
    rate_in_test: float
    repair_rate: float
    interval: float
    first_test: float
    broken_by_test: float = 0
    test_hours: float = 0
    works_in_test: float = 1
    detection: float = 1
    bad_restart: float = 0

    def unavailability(self, hours: float) -> float:
        _require(min(self) >= 0, self.test_hours <= self.interval, self.interval > 0)
        _require(max(self.broken_by_test, self.detection, self.bad_restart) <= 1)
        if hours <= self.first_test:
            return exponential(self.rate, hours)
        tests, since = divmod(hours - self.first_test, self.interval)
        _require(tests <= _MOST_TESTS)
        state = exponential(self.rate, self.first_test), 0.0
        for _ in range(int(tests)):
            before, state = state, self._since_test(*state, self.interval)
            if state == before:
                break
        after = self._since_test(*state, since)
        if since <= self.test_hours and not self.works_in_test:
            # Only a part that has just come back from repair is not being tested.
            return 1 - state[1] * self._repair(since)[1]
        return sum(after)

    def _since_test(self, hidden: float, in_repair: float, hours: float) -> tuple[float, float]:
        """The chances of a hidden failure and of being in repair, so long after a test began."""
        testing = min(hours, self.test_hours)
        breaks = exponential(self.rate_in_test, testing)
        breaks += self.broken_by_test * (1 - breaks)
        failed = hidden + (1 - hidden - in_repair) * breaks
        repaired, working = self._repair(testing)
        hidden = failed * (1 - self.detection) + in_repair * (repaired - working)
        in_repair = failed * self.detection + in_repair * (1 - repaired)

        repaired, working = self._repair(hours - testing)
        hidden += (1 - hidden - in_repair) * exponential(self.rate, hours - testing)
        return hidden + in_repair * (repaired - working), in_repair * (1 - repaired)

    def _repair(self, hours: float) -> tuple[float, float]:
        """The chances that a repair has ended, and that the part also works still."""
        slower, faster = sorted((self.rate, self.repair_rate))
        span = exponential(gap, hours) / gap if (gap := faster - slower) else hours
        working = self.repair_rate * math.exp(-slower * hours) * span
        return exponential(self.repair_rate, hours), working * (1 - self.bad_restart)


def periodic_test(*arguments: float) -> float:
    *settings, hours = arguments
    if len(settings) == 3:  # a repair takes no time
        rate, interval, first_test = settings
        _require(interval > 0, first_test >= 0)
        if hours > first_test:
            hours = (hours - first_test) % interval or interval
        return exponential(rate, hours)
    if len(settings) == 4:  # a test takes no time, and finds every failure
        settings.insert(1, 0)
    return _Standby(*settings).unavailability(hours)


def _uniform(low: float, high: float) -> float:
    _require(low <= high)
    return (low + high) / 2


def _normal(mean: float, deviation: float) -> float:
    _require(deviation >= 0)
    return mean


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    if level is None:
        _require(second >= 0)
        return math.exp(first + second**2 / 2)
    _require(first > 0, second >= 1, 0.5 < level < 1)
    return first


def _gamma(shape: float, scale: float) -> float:
    _require(shape > 0, scale > 0)
    return shape * scale


def _beta(alpha: float, beta: float) -> float:
    _require(alpha > 0, beta > 0)
    return alpha / (alpha + beta)


def _histogram(start: float, *bins: float) -> float:
    spans, weights = list(pairwise((start, *bins[::2]))), bins[1::2]
    _require(all(low < high for low, high in spans), min(weights) >= 0, sum(weights) > 0)
    return sum(w * sum(span) / 2 for span, w in zip(spans, weights, strict=True)) / sum(weights)


def _fold(combine: Callable[[float, float], float], *values: float) -> float:
    return reduce(combine, values)


DEVIATES = {
    "uniform-deviate": Function(_uniform, [2], "a lower and an upper limit"),
    "normal-deviate": Function(_normal, [2], "a mean and a deviation that is not negative"),
    "lognormal-deviate": Function(
        _lognormal,
        [2, 3],
        "a mean above 0, an error factor from 1 and a level between 0.5 and 1, or mu and sigma",
    ),
    "gamma-deviate": Function(_gamma, [2], "a shape and a scale, both above 0"),
    "beta-deviate": Function(_beta, [2], "two shapes, both above 0"),
    "histogram": Function(
        _histogram, range(3, 10_000, 2), "a lower limit, then each bin's upper limit and weight"
    ),
}
LAWS = {
    "exponential": Function(exponential, [2], "a rate and a time, neither negative"),
    "GLM": Function(
        repairable, [4], "a probability, rates of failure and of repair, and a time, none negative"
    ),
    "Weibull": Function(weibull, [4], "a scale and a shape above 0, a delay and a time"),
    "periodic-test": Function(
        periodic_test,
        [4, 5, 11],
        f"4, 5 or 11 numbers, none negative, for at most {_MOST_TESTS:,} tests that do not overlap",
    ),
}
_OF_ONE: dict[str, Callable[..., float]] = {
    name: getattr(math, name)
    for name in ("exp", "log", "log10", "sqrt", "ceil", "floor", "sin", "cos", "tan")
} | {"neg": operator.neg, "abs": abs, "not": operator.not_}
_OF_TWO: dict[str, Callable[..., float]] = {
    name: getattr(operator, name) for name in ("eq", "lt", "gt")
} | {
    "df": operator.ne,
    "leq": operator.le,
    "geq": operator.ge,
    "pow": math.pow,
}
_OF_MANY: dict[str, Callable[..., float]] = {
    name: getattr(operator, name) for name in ("add", "sub", "mul")
} | {
    "div": operator.truediv,
    "min": min,
    "max": max,
}
FUNCTIONS = {
    **DEVIATES,
    **LAWS,
    **{name: Function(each, [1], "one number in its range") for name, each in _OF_ONE.items()},
    **{name: Function(each, [2], "two numbers in its range") for name, each in _OF_TWO.items()},
    **{name: Function(partial(_fold, each), _ANY, "numbers") for name, each in _OF_MANY.items()},
    "mean": Function(lambda *values: sum(values) / len(values), _ANY, "numbers"),
    "and": Function(lambda *values: all(values), _ANY, "conditions"),
    "or": Function(lambda *values: any(values), _ANY, "conditions"),
    "ite": Function(lambda test, yes, no: yes if test else no, [3], "a condition and two numbers"),
    "pi": Function(lambda: math.pi, [0], "nothing"),
}
