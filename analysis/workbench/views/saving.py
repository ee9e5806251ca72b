"""Saving from a model's pages, by `noupath.saving`: nothing typed is lost, or overwrites unseen."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import QueryDict
from django.utils.translation import gettext as _

from analysis.models import ModelVersion, StoredModel
from analysis.workbench import services
from analysis.workbench.carrying import Carrier
from analysis.workbench.jsonable import to_plain
from analysis.workbench.listing import Listing
from analysis.workbench.names import Renames
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind
from analysis.workbench.views.common import number_in
from noupath.http import UserRequest
from noupath.saving.conflicts import Conflict, Typed, find_conflict
from noupath.saving.pages import page_of


def saves_since(model: StoredModel, number: int) -> list[tuple[object | None, datetime]]:
    later = model.versions.filter(number__gt=number).select_related("created_by").defer("inputs")
    return [(version.created_by, version.created_at) for version in later[:10]]


class Saving:
    """One request to a page of a kind's own, whose view is a `form_page`.

    `fields_of` gives the page's fields as they would be shown for a version, so that the answers
    can be compared with what somebody else has saved meanwhile.
    """

    def __init__(
        self,
        request: UserRequest,
        opened: ModelVersion,
        fields_of: Callable[[ModelVersion], Iterable[forms.BoundField]] = lambda _version: (),
    ) -> None:
        self.request, self.opened, self.page = request, opened, page_of(request)
        self.answers: QueryDict | None = self.page.answers
        self.conflict: Conflict | None = None
        #: Why nothing can be saved until the user has looked again, or "".
        self.obstacle = ""
        if self.answers is None or self.page.earlier.get("version") == opened.number:
            return
        seen = number_in(self.answers.get("version", ""))
        if seen != opened.number:
            shown = opened.model.versions.filter(number=seen).first()
            now = list(fields_of(opened))
            self.conflict = find_conflict(
                {field.html_name: field.field for field in now},
                self.answers,
                stored=_typed(now),
                shown=_typed(fields_of(shown)) if shown else {},
                version=opened.number,
                saves=saves_since(opened.model, seen),
            )
            self.answers = self.conflict.merged
            self.obstacle = str(services.StaleVersionError.of(opened.model, seen))

    @property
    def context(self) -> dict[str, Any]:
        return {"conflict": self.conflict, "opened_by": self.page.ticket.signed(self.request.path)}

    def carrier(self, inputs: Any, renames: Sequence[Renames] = ()) -> Carrier:
        kind = get_kind(self.opened.model.kind)
        old, new = (to_plain(validate(kind.inputs, each)) for each in (self.opened.inputs, inputs))
        return Carrier(kind, old, new, renames)

    def save(
        self,
        inputs: Any,
        note: str,
        *,
        renames: Sequence[Renames] = (),
        marks: Callable[[Carrier], Iterable[str]] | None = None,
        unlinked: Sequence[str] = (),
    ) -> StoredModel:
        """Add a version. A built-in example is copied first, and the copy is returned."""
        if self.obstacle:
            raise services.StaleVersionError(self.obstacle)
        opened, user = self.opened, self.request.user
        model, seen, carrier = opened.model, opened.number, self.carrier(inputs, renames)
        moved = carrier.paths(path for path in opened.links if path not in unlinked)
        with self.page.once() as receipt:
            if model.is_built_in:
                model, seen = services.copy_model(opened, by=user), 1
            services.save_version(
                model,
                carrier.new,
                by=user,
                version=seen,
                note=note[:200],
                assumed=list(marks(carrier)) if marks else None,
                links={path: opened.links[was] for was, path in moved.items()},
                renames=renames,
            )
            receipt.result = {"version": model.version}
            receipt.then = "" if model == opened.model else model.get_absolute_url()
        if lost := [path for path in opened.links if path not in {*moved, *unlinked}]:
            names = "; ".join(map(Listing(opened).label_at, lost))
            sentence = _("These inputs are gone, and their links with them: %(inputs)s.")
            messages.warning(self.request, sentence % {"inputs": names})
        return model


def _typed(fields: Iterable[forms.BoundField]) -> dict[str, Typed]:
    """As a browser would send them."""
    typed: dict[str, Typed] = {}
    for field in fields:
        match value := field.value():
            case list():
                typed[field.html_name] = value
            case None | False:
                typed[field.html_name] = ""
            case _:
                typed[field.html_name] = "on" if value is True else str(value)
    return typed
