"""A node's probability table as a form: a labelled row for each combination of its parents."""

import hashlib
import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.parsing import ParseError
from analysis.engines.bayes import Network, Node, Row
from analysis.engines.bayes.model import TOLERANCE, Given
from analysis.kinds.bayesian_network import tables
from analysis.kinds.bayesian_network.editing import conditions
from analysis.workbench.editor.entries import text_of
from analysis.workbench.editor.numbers import parse_number
from analysis.workbench.names import reworded
from analysis.workbench.problems import InvalidInputsError, validate
from analysis.workbench.shapes import shape_of

MOST_CELLS = 4_000
#: How the name of every box starts.
BOX = "box-"


@dataclass
class Box:
    name: str
    label: str
    text: str
    #: The path of the link that fills it. Such a box is blank, and typing in it replaces the link.
    link: str = ""
    #: What is stored in the link's place.
    stand_in: float = 0


@dataclass
class Line:
    given: Given
    headings: list[str]
    boxes: list[Box]
    error: str = ""


def read_probability(text: str) -> float | None:
    return parse_number(text, shape_of(Row).fields["probabilities"].item)


def _name(*parts: Any) -> str:
    """Named by meaning and not by position, so that what was typed survives a new layout."""
    return BOX + hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:12]


def shown_as(post: Any, states: list[str], names: dict[str, str]) -> dict[str, str]:
    """What each state that the posted page showed is now called. `names` is by stored state."""
    origins = dict(zip(post.getlist("shown_state"), post.getlist("shown_was"), strict=False))
    found = {shown: names[was] for shown, was in origins.items() if was in names}
    added = [shown for shown, was in origins.items() if not was]
    fresh = [state for state in states if state not in names.values()]
    return found | {state: state for state in added if state in fresh} | reworded(added, fresh)


@dataclass
class Grid:
    """Of `node` in `network`, starting from the `stored` network and then from what was posted."""

    network: Network
    node: Node
    stored: Network
    post: QueryDict
    #: What each stored state is now called.
    names: dict[str, str]
    #: The paths of the stored table's linked numbers, by row and state.
    links: dict[tuple[int, int], str] = field(default_factory=dict)
    lines: list[Line] = field(init=False)

    def __post_init__(self) -> None:
        node, old = self.node, self.stored.by_code.get(self.node.code)
        wanted = self.network.rows_wanted(node)
        self.headings = tables.headings(self.network, node)
        self.columns = len(self.headings) + len(node.states)
        self.is_too_large = len(wanted) * len(node.states) > MOST_CELLS
        self.layout = _name(node.method, node.states, node.parents, wanted, self.names)
        stored_as = {now: was for was, now in self.names.items()}
        self.origins = {state: stored_as.get(state, "") for state in node.states}
        shown = shown_as(self.post, node.states, self.names)
        self._shown_as = {now: was for was, now in shown.items()}
        self._old_parents = old.parents if old and old.method == node.method == "table" else None
        self._old = dict(self._stored_numbers(old)) if old else {}
        self.lines = [] if self.is_too_large else [self._line(given) for given in wanted]

    @property
    def was_shown(self) -> bool:
        return self.post.get("layout") == self.layout

    @property
    def replaced_links(self) -> list[str]:
        boxes = [box for line in self.lines for box in line.boxes]
        return [box.link for box in boxes if box.link and box.text.strip()]

    def _stored_numbers(self, old: Node) -> Iterator[tuple[str, tuple[float, str]]]:
        """By the name of its box, each number and its link."""
        for at, row in enumerate(self.stored.tables.get(old.code, [])):
            for place, (state, p) in enumerate(zip(old.states, row.probabilities, strict=True)):
                name = _name(conditions(old, row.given), self.names.get(state))
                yield name, (p, self.links.get((at, place), ""))

    def _line(self, given: Given) -> Line:
        where = conditions(self.node, given)
        headings = tables.row_names(self.network, self.node, given)
        parents = [f"{self.network.by_code[code].name} {state}" for code, state in where.items()]
        # When a parent is added, each old row is the first guess for all the rows that it becomes.
        before = (
            where if self._old_parents is None else {p: where.get(p) for p in self._old_parents}
        )
        boxes = []
        for state in self.node.states:
            text = self.post.get(_name(where, self._shown_as.get(state, state)))
            if state not in self._shown_as and state in self.post.getlist("shown_state"):
                text = None  # what stands under this name belongs to another state now
            label = _("%(state)s, given %(parents)s") % {
                "state": state,
                "parents": ", ".join(parents),
            }
            number, link = self._old.get(_name(before, state), (None, ""))
            stored = "" if link or number is None else text_of(number)
            boxes.append(
                Box(
                    _name(where, state),
                    label if parents else _("Probability of %(state)s") % {"state": state},
                    stored if text is None else str(text),
                    link if before == where else "",
                    number or 0,
                )
            )
        return Line(given, headings, boxes)

    def rows(self) -> list[Row]:
        """Those that are filled in and sound. Each of the others gets its error."""
        found = []
        for line in self.lines:
            try:
                found += _row(line)
            except ParseError as error:
                line.error = str(error)
            except InvalidInputsError as error:
                line.error = error.problems[0].message
        return found


def _row(line: Line) -> list[Row]:
    numbers = [read_probability(box.text) for box in line.boxes]
    linked = [at for at, box in enumerate(line.boxes) if box.link and numbers[at] is None]
    room = max(1 - math.fsum(number or 0 for number in numbers), 0)
    excess = math.fsum(line.boxes[at].stand_in for at in linked) - room
    # Nobody sees the stand-ins, so they give way to what was typed beside them.
    do_fit = abs(excess) <= TOLERANCE or (excess < 0 and numbers.count(None) > len(linked))
    for at in linked:
        numbers[at] = line.boxes[at].stand_in if do_fit else room / len(linked)
    if (blanks := numbers.count(None)) == len(numbers):
        return []
    if blanks > 1:
        raise ParseError(_("Only one box of a row may be left blank to take the rest."))
    rest = max(round(1 - math.fsum(number or 0 for number in numbers), 14), 0)
    probabilities = [rest if number is None else number for number in numbers]
    return [validate(Row, {"given": line.given, "probabilities": probabilities})]
