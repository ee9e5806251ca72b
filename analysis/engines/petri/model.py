"""A net as data, and all that can be checked without playing it."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Probability
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.keys import Key, Label, refuse_repeats

MOST_PARTS, MOST_TOKENS = 300, 1_000_000
#: The results that every net has, and the ending of a case's second result.
PATH_SUM, ABSORPTION, MARKINGS = "path_sum", "absorption", "markings"


class Part(Inputs):
    code: Key = Field(title=_("Key"), description=_("One word"))
    label: Label = Field(default="", title=_("Name"))

    @property
    def name(self) -> str:
        return self.label or self.code


class Place(Part):
    tokens: int = Field(default=0, ge=0, le=MOST_TOKENS, title=_("Tokens at the start"))


class Transition(Part):
    probability: Probability | None = Field(
        default=None, title=_("Probability"), description=_("Blank for the rest")
    )
    same_as: str = Field(default="", title=_("Or that of reaching"), description=_("A place's key"))


class Arc(Inputs):
    source: str = Field(title=_("From"), description=_("A key"))
    target: str = Field(title=_("To"), description=_("A key"))
    weight: int = Field(default=1, ge=1, le=MOST_TOKENS, title=_("Weight"))
    inhibits: bool = Field(default=False, title=_("Inhibitor"))


class Case(Part):
    transition: str = Field(title=_("Transition"), description=_("Its key"))
    probability: Probability = Field(title=_("Probability"))


class Net(Inputs):
    goal: str = Field(
        default="",
        title=_("Goal"),
        description=_("The key of the place or transition whose probability is wanted."),
    )
    reported: list[str] = Field(
        default=[],
        max_length=20,
        title=_("Also report"),
        description=_("The keys of further places or transitions."),
    )
    transitions: list[Transition] = Field(
        min_length=1, max_length=MOST_PARTS, title=_("Transitions")
    )
    cases: list[Case] = Field(
        default=[],
        max_length=50,
        title=_("Cases"),
        description=_("A case gives transitions other probabilities, one in each of its rows."),
    )
    places: list[Place] = Field(min_length=1, max_length=MOST_PARTS, title=_("Places"))
    arcs: list[Arc] = Field(
        max_length=10 * MOST_PARTS,
        title=_("Arcs"),
        description=_(
            "An arc joins a place and a transition. An inhibitor blocks its transition while its"
            " place holds as many tokens as its weight, or more."
        ),
    )

    @cached_property
    def by_code(self) -> dict[str, Place | Transition]:
        parts: list[Place | Transition] = [*self.places, *self.transitions]
        return {part.code: part for part in parts}

    def case_names(self) -> dict[str, str]:
        labels = {case.code: case.label for case in reversed(self.cases) if case.label}
        return {case.code: labels.get(case.code, case.code) for case in self.cases}

    @model_validator(mode="after")
    def _check(self) -> Self:
        places = [place.code for place in self.places]
        refuse_repeats(places, "places")
        refuse_repeats((each.code for each in self.transitions), "transitions", places)
        for row, each in enumerate(self.transitions):
            if each.same_as and each.same_as not in places:
                raise InputError(_("No place has this key."), "transitions", row, "same_as")
            if each.same_as and each.probability is not None:
                message = _("Give a probability or a place, not both.")
                raise InputError(message, "transitions", row, "same_as")
        if self.goal:
            self._part(self.goal, "goal")
        elif self.cases:
            raise InputError(_("Cases need a goal."), "goal")
        for code in self.reported:
            self._part(code, "reported")
        self._check_arcs()
        self._check_cases()
        return self

    def _part(self, code: str, *path: str | int) -> Place | Transition:
        if code not in self.by_code:
            raise InputError(f"No place or transition has the key “{code}”.", *path)
        return self.by_code[code]

    def _check_arcs(self) -> None:
        seen = set()
        for row, arc in enumerate(self.arcs):
            source = self._part(arc.source, "arcs", row, "source")
            if type(source) is type(self._part(arc.target, "arcs", row, "target")):
                message = f"“{arc.source}” and “{arc.target}” are not a place and a transition."
                raise InputError(message, "arcs", row, "target")
            if arc.inhibits and isinstance(source, Transition):
                message = f"An inhibitor must start at a place, which “{arc.source}” is not."
                raise InputError(message, "arcs", row, "source")
            if (ends := (arc.source, arc.target, arc.inhibits)) in seen:
                message = f"Two arcs lead from “{arc.source}” to “{arc.target}”. Use one's weight."
                raise InputError(message, "arcs", row, "target")
            seen.add(ends)

    def _check_cases(self) -> None:
        taken = {PATH_SUM, ABSORPTION, MARKINGS, *(f"{c.code}_{ABSORPTION}" for c in self.cases)}
        seen = set()
        for row, case in enumerate(self.cases):
            if case.code in taken:
                raise InputError(_("This key is already in use."), "cases", row, "code")
            if not isinstance(self.by_code.get(case.transition), Transition):
                raise InputError(_("No transition has this key."), "cases", row, "transition")
            if (case.code, case.transition) in seen:
                message = _("This case already sets this transition.")
                raise InputError(message, "cases", row, "transition")
            seen.add((case.code, case.transition))
