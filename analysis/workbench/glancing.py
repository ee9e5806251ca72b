"""A model's inputs for a page: filled in as a run fills them, but with no wait and no write."""

from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from analysis.blocks import Note
from analysis.engines.errors import LimitError, ModelError
from analysis.models import ModelVersion, Run, StoredModel
from analysis.workbench.assumptions import draws_on_assumed
from analysis.workbench.changes import Change
from analysis.workbench.conditions import as_notes, conditions_of
from analysis.workbench.filling import Filling, filled_inputs, linked_inputs
from analysis.workbench.listing import Listing
from analysis.workbench.problems import InvalidInputsError, validate
from analysis.workbench.registry import get_kind
from analysis.workbench.staleness import why_stale
from noupath import __version__


@dataclass
class _Glancing(Filling):
    """Takes another model's stored run if it is up to date, and otherwise its kind's `glance`."""

    #: The glances so far, under negative numbers, which no stored run has.
    unsaved: dict[int, Run] = field(default_factory=dict)

    def obtain(self, model: StoredModel, changes: list[Change]) -> Run:
        version, kind = model.current, get_kind(model.kind)
        stored = version.runs.filter(changes=[], program_version=__version__).defer("output")
        if not changes and (run := stored.first()) and not why_stale(run):
            return run
        if changes or not kind.glance:
            raise ModelError(_run_first(model))
        context = _Glancing(trail=(*self.trail, model.slug), unsaved=self.unsaved)
        run = context.unsaved_run(version, filled_inputs(version, context))
        try:
            run.results = dict(kind.glance(validate(kind.inputs, run.inputs)))
        except LimitError:
            raise ModelError(_run_first(model)) from None
        return run

    def unsaved_run(self, version: ModelVersion, inputs: Any) -> Run:
        run = Run(pk=-1 - len(self.unsaved), version=version, inputs=inputs, draws=self.draws)
        run.rests_on_assumed = bool(version.assumed) or draws_on_assumed(self.draws, self.runs)
        self.unsaved[run.pk] = run
        return run

    def why_no_result(self, run: Run, key: str) -> str:
        is_left_out = run.pk in self.unsaved and key not in run.results
        return _run_first(run.model) if is_left_out else super().why_no_result(run, key)


def _run_first(model: StoredModel) -> str:
    return _("Run “%(model)s” first, so that its results are up to date.") % {"model": model}


@dataclass(frozen=True)
class Glance:
    #: As plain data.
    inputs: Any
    #: What must be read with any number that is worked out from them.
    notes: list[Note]


def glance(version: ModelVersion, *, links_only: bool = False) -> Glance:
    """Raises `ModelError`, which names the input, if a number cannot be had."""
    context = _Glancing(trail=(version.model.slug,))
    try:
        inputs = (linked_inputs if links_only else filled_inputs)(version, context)
        validate(get_kind(version.model.kind).inputs, inputs)
    except InvalidInputsError as error:
        raise Listing(version).named(error) from error
    except ValidationError as error:
        raise ModelError(" ".join(error.messages)) from error
    run = context.unsaved_run(version, inputs)
    conditions = conditions_of(run, context.unsaved)
    notes = as_notes(conditions)
    if draws_on_assumed(context.draws, context.runs):
        sentence = _("These results draw on another model that has assumed inputs.")
        notes.insert(0, Note(sentence, warning=True))
    return Glance(inputs, notes)
