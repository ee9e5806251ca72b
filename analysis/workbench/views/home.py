"""/analysis/: why the register's accidents happen and what to do, and then every other model."""

from collections.abc import Sequence

from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analysis.models import StoredModel
from analysis.workbench.kind import Brief, Purpose
from analysis.workbench.registry import all_kinds
from analysis.workbench.views.common import for_analysts
from noupath.http import UserRequest

#: Each is solved while the reader waits. Any more stay in the lists.
MOST_BRIEFS = 10
STUDY_OF_OUR_WATERS = "bangladesh-collisions"


@require_safe
@for_analysts
def home(request: UserRequest) -> HttpResponse:
    shows_archived, kinds = "archived" in request.GET, all_kinds()
    models = list(
        StoredModel.objects.filter(is_archived=shows_archived, kind__in=kinds)
        .annotate(last_run_at=Max("versions__runs__created_at"))
        .order_by("is_built_in", "name", "pk")
    )
    briefs = {} if shows_archived else _briefs(models)
    groups = [
        (
            purpose.label,
            [
                (kind, [model for model in models if model.kind == kind.key])
                for kind in kinds.values()
                if kind.purpose == purpose
            ],
        )
        for purpose in Purpose
    ]
    own = [(m, kinds[m.kind]) for m in models if not m.is_built_in and m not in briefs]
    context = {
        "briefs": sorted(briefs.items(), key=lambda item: -item[1].weight),
        "studies": [model for model, kind in own if kind.purpose == Purpose.DECISIONS],
        "example": next((model for model in models if model.slug == STUDY_OF_OUR_WATERS), None),
        "others": [(model, kind) for model, kind in own if kind.purpose != Purpose.DECISIONS],
        "groups": [(label, members) for label, members in groups if members],
        "shows_archived": shows_archived,
    }
    return render(request, "analysis/home.html", context)


def _briefs(models: Sequence[StoredModel]) -> dict[StoredModel, Brief]:
    found: dict[StoredModel, Brief] = {}
    for model in sorted(models, key=lambda model: not model.is_built_in):
        write = all_kinds()[model.kind].brief
        if write and len(found) < MOST_BRIEFS and (brief := write(model.current)):
            found[model] = brief
    return found
