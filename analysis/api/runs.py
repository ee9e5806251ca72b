"""/api/v1/runs/ and the jobs that make them."""

from django.shortcuts import get_object_or_404
from django.urls import resolve, reverse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.api import serializers
from analysis.api.models import body_of, for_analysts
from analysis.models import Run
from analysis.workbench import jobs, presenting
from analysis.workbench.changes import Change
from analysis.workbench.problems import validate
from analysis.workbench.views.common import model_or_404, run_or_404
from noupath.api.paging import PAGE_KEYS, PAGE_PARAMETERS, Paging, page_schema
from noupath.api.permissions import user_of
from noupath.api.strict import check_query
from noupath.jobs.models import Job
from noupath.jobs.services import fail_abandoned_jobs, stop_job

_STARTED = {202: serializers.RunJobSerializer}


@extend_schema(
    methods=["GET"],
    operation_id="model_runs",
    parameters=PAGE_PARAMETERS,
    responses=page_schema(serializers.RunSerializer),
)
@extend_schema(
    methods=["POST"],
    operation_id="start_run",
    request=serializers.NewRunSerializer,
    responses=_STARTED,
)
@api_view(["GET", "POST"])
@for_analysts
def run_list(request: Request, key: str) -> Response:
    """List a model's runs, the latest first, or start a job that makes one."""
    model = model_or_404(key)
    if request.method == "POST":
        body = body_of(request, serializers.NewRunSerializer)
        version = get_object_or_404(model.versions, number=body.get("version", model.version))
        changes = [validate(Change, change) for change in body.get("changes", ())]
        job = jobs.start_run(version, by=user_of(request), seed=body["seed"], changes=changes)
        return _job_response(request, job, 202)
    check_query(request, PAGE_KEYS)
    runs = Run.objects.filter(version__model=model).select_related("version__model")
    paging = Paging()
    page = paging.page_of(runs.defer("inputs", "output", "version__inputs"), request)
    return paging.get_paginated_response([presenting.run_json(run) for run in page])


@extend_schema(operation_id="run", responses=serializers.RunDetailSerializer)
@api_view(["GET"])
@for_analysts
def run_detail(request: Request, number: int) -> Response:
    """A run's results, with all that went into them."""
    check_query(request, [])
    return Response(presenting.whole_run_json(run_or_404(number)))


@extend_schema(operation_id="repeat_run", request=None, responses=_STARTED)
@api_view(["POST"])
@for_analysts
def repeat(request: Request, number: int) -> Response:
    """Calculate again from a run's stored inputs and seed."""
    check_query(request, [])
    return _job_response(request, jobs.start_repeat(run_or_404(number), by=user_of(request)), 202)


@extend_schema(operation_id="run_job", responses=serializers.RunJobSerializer)
@api_view(["GET"])
@for_analysts
def job_detail(request: Request, number: int) -> Response:
    """How far one of your own runs has come."""
    return _job_response(request, _own_job(request, number))


@extend_schema(operation_id="stop_run_job", request=None, responses=_STARTED)
@api_view(["POST"])
@for_analysts
def stop(request: Request, number: int) -> Response:
    """Ask a job to stop. One that is already over stays as it is."""
    job = _own_job(request, number)
    stop_job(job)
    job.refresh_from_db()
    return _job_response(request, job, 202)


def _own_job(request: Request, number: int) -> Job:
    check_query(request, [])
    fail_abandoned_jobs()
    own = Job.objects.filter(owner=user_of(request), function__startswith=f"{jobs.__name__}.")
    return get_object_or_404(own, pk=number)


def _job_response(request: Request, job: Job, status: int = 200) -> Response:
    def address(name: str, number: int) -> str:
        return request.build_absolute_uri(reverse(f"analysis-api:{name}", args=[number]))

    run = address("run", resolve(job.result_url).kwargs["number"]) if job.result_url else None
    body = {"id": job.pk, "status": job.status, "message": job.message, "run": run}
    return Response(body | {"url": address("job", job.pk)}, status)
