from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from analysis.engines.errors import ModelError
from analysis.kinds.ais_traffic.services import Target, model_from_run
from analysis.workbench.jobs import start_run
from analysis.workbench.views.common import for_analysts, run_or_404
from noupath.http import UserRequest


@require_POST
@for_analysts
def predict(request: UserRequest, number: int, kind: Target) -> HttpResponse:
    """Make a model of a run's traffic, and run it."""
    run = run_or_404(number)
    try:
        model = model_from_run(run, kind, by=request.user)
    except ModelError as error:
        messages.error(request, str(error))
        return redirect(run)
    return redirect(start_run(model.current, by=request.user))
