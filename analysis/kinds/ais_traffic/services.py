"""Stored models made from the traffic of an AIS run."""

import hashlib
import json
from collections.abc import Callable
from typing import Any, Literal

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import TypeAdapter, ValidationError

from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais.modelling import Derived, structure_from, waterway_from
from analysis.engines.traffic.ais.survey import Findings
from analysis.engines.traffic.recording import Recording
from analysis.kinds.ais_traffic.kind import KIND, RecordedSurvey
from analysis.kinds.recording import recording_of
from analysis.models import ModelVersion, Run, StoredModel
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import validate
from analysis.workbench.services import create_model
from noupath.accounts.models import User

Target = Literal["collision-frequency", "ship-sinking"]


@transaction.atomic
def model_from_run(
    run: Run, kind: Target = "collision-frequency", *, by: User | None = None
) -> StoredModel:
    """The one model of the run's traffic. What the record cannot say is marked as assumed."""
    if run.model.kind != KIND.key:
        raise ModelError(_("This is not a run of an AIS record."))
    survey = validate(RecordedSurvey, run.inputs)
    found = TypeAdapter(Findings).validate_python(run.output)
    recording = recording_of(found, hashlib.sha256(json.dumps(run.inputs).encode()).hexdigest())
    StoredModel.objects.select_for_update().get(pk=run.model.pk)  # so that a second press waits
    if made := _made_of(recording, kind):
        return made
    makers: dict[Target, tuple[Callable[..., Derived[Any]], str]] = {
        "collision-frequency": (waterway_from, _("%(name)s: collisions")),
        "ship-sinking": (structure_from, _("%(name)s: sinkings")),
    }
    make, name = makers[kind]
    try:
        derived = make(survey, found, _)
    except ValidationError as error:
        reason = error.errors()[0]["msg"]
        raise ModelError(_("This traffic makes no model: %(why)s.") % {"why": reason}) from error
    origin = _("The traffic is from %(run)s.") % {"run": run}
    advice = _("Add the craft that carry no AIS, and replace the inputs marked as assumed.")
    return create_model(
        kind,
        to_plain(derived.inputs) | {"recording": recording},
        by=by,
        assumed=derived.assumed,
        note=origin,
        name=name % {"name": str(run.model)[:170]},
        description=f"{origin} {advice}",
    )


def _made_of(recording: Recording, kind: Target) -> StoredModel | None:
    firsts = ModelVersion.objects.filter(model__kind=kind, model__is_archived=False, number=1)
    for version in firsts.select_related("model").order_by("pk").iterator():
        if (version.inputs.get("recording") or {}).get("survey") == recording.survey:
            return version.model
    return None
