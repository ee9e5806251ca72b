"""A model while it is being edited."""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self

from django.core import signing
from django.http import QueryDict

from analysis.workbench.editor.entries import ABSENT, FALSE, TRUE, Entry, Loader, locate
from analysis.workbench.editor.following import follow
from analysis.workbench.jsonable import to_plain
from analysis.workbench.kind import Kind
from analysis.workbench.names import Renames
from analysis.workbench.problems import validate
from analysis.workbench.shapes import Form, Shape, shape_of

#: The names of the form's controls are one of these, and then an address.
VALUE, ASSUMED, UPLOAD = "v:", "a:", "u:"


@dataclass
class Draft:
    kind: Kind[Any]
    root: Entry
    #: The version that editing began from.
    version: int = 0
    #: The address of the one part that is shown, or "" for the whole.
    focus: str = ""
    #: By the address of a long list, the number of a row on the page that is shown.
    turned_to: dict[str, int] = field(default_factory=dict)
    #: The names of the tick boxes on the page, for a browser sends nothing for an empty one.
    ticks: list[str] = field(default_factory=list)
    #: Which of the kind's steps is shown, from 0.
    step: int = 0
    #: Checksums of the model's name and description as the page first showed them.
    about: dict[str, str] = field(default_factory=dict)
    #: The changes of name so far, page by page.
    renames: list[Renames] = field(default_factory=list)
    #: Tells this opening of the editor from another.
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    #: By address, what the latest typing left for the user to check. It is not carried on.
    doubts: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        kind: Kind[Any],
        inputs: Any = ABSENT,
        assumed: Sequence[str] = (),
        links: Mapping[str, Any] | None = None,
        version: int = 0,
    ) -> Self:
        data = inputs if inputs is ABSENT else to_plain(validate(kind.inputs, inputs))
        root = Loader(frozenset(assumed), links or {}).load(shape_of(kind.inputs), data)
        return cls(kind, root, version)

    @classmethod
    def posted(cls, kind: Kind[Any], post: QueryDict) -> Self:
        """The draft that a page carried, with what was typed there. Raises `BadSignature`."""
        root, *rest = signing.loads(post.get("draft", ""), salt=f"draft:{kind.key}")
        draft = cls(kind, Entry.unpacked(root), *rest)
        for name in {*post, *draft.ticks}:
            with suppress(LookupError):
                draft._take(name, post.getlist(name))
        draft.ticks = []
        renames, draft.doubts = follow(kind, Entry.unpacked(root), draft.root)
        draft.renames += [renames] * bool(renames)
        return draft

    def signed(self) -> str:
        state = [
            self.root.packed(),
            self.version,
            self.focus,
            self.turned_to,
            self.ticks,
            self.step,
            self.about,
            self.renames,
            self.key,
        ]
        return signing.dumps(state, salt=f"draft:{self.kind.key}", compress=True)

    @property
    def shape(self) -> Shape:
        return shape_of(self.kind.inputs)

    def at(self, address: str) -> tuple[Shape, Entry]:
        return locate(self.shape, self.root, address)

    def is_on_step(self, address: str) -> bool:
        return not self.kind.steps or self.kind.steps[self.step].shows(address)

    def turn_to_step(self, number: str) -> None:
        """Counted from 1, as a page shows it. Any other text leaves the step as it is."""
        if number in map(str, range(1, len(self.kind.steps) + 1)):
            self.step, self.focus = int(number) - 1, ""

    def turn_to_step_of(self, address: str) -> None:
        if not self.is_on_step(address):
            showing = (n for n, step in enumerate(self.kind.steps) if step.shows(address))
            self.step, self.focus = next(showing, self.step), ""

    def _take(self, name: str, values: list[str]) -> None:
        if name.startswith(ASSUMED):
            self.at(name.removeprefix(ASSUMED))[1].is_assumed = bool(values)
        if not name.startswith(VALUE):
            return
        shape, entry = self.at(name.removeprefix(VALUE))
        if shape.form is Form.FLAG and not shape.is_optional:
            entry.text = TRUE if values else FALSE
        elif shape.is_series and shape.item.form is Form.CHOICE:
            if set(values) != set(entry.text.split("\n")):  # else their order is kept
                entry.text = "\n".join(values)
        elif shape.is_cell or shape.form is Form.UNION:
            entry.text = values[-1].replace("\r\n", "\n").replace("\0", "")
