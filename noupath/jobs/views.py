from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from noupath.accounts.models import User
from noupath.http import UserRequest
from noupath.jobs import live
from noupath.jobs.models import Job
from noupath.jobs.services import fail_abandoned_jobs, stop_job


def _jobs_of(user: User) -> QuerySet[Job]:
    jobs = Job.objects.select_related("owner").defer("arguments")
    return jobs if user.has_perm("jobs.change_job") else jobs.filter(owner=user)


def _find_job(user: User, job_id: int) -> Job:
    fail_abandoned_jobs()  # here too, for when no worker is left to do it
    return get_object_or_404(_jobs_of(user), pk=job_id)


def _state_of(job: Job) -> dict[str, object]:
    return {
        "job": job,
        "progress": live.progress_of(job),
        "stopping": live.is_asked_to_stop(job),
        "has_worker": live.has_worker(),
    }


@require_safe
def job_list(request: UserRequest) -> HttpResponse:
    fail_abandoned_jobs()
    page = Paginator(_jobs_of(request.user), 50).get_page(request.GET.get("page"))
    return render(request, "jobs/list.html", {"page": page})


@require_safe
@never_cache
def job_page(request: UserRequest, job_id: int) -> HttpResponse:
    job = _find_job(request.user, job_id)
    if job.result_url:
        return redirect(job.result_url)
    return render(request, "jobs/job.html", _state_of(job))


@require_safe
@never_cache
def job_progress(request: UserRequest, job_id: int) -> HttpResponse:
    """The part of the page that its script keeps fresh."""
    return render(request, "jobs/progress.html", _state_of(_find_job(request.user, job_id)))


@require_POST
def stop(request: UserRequest, job_id: int) -> HttpResponse:
    job = _find_job(request.user, job_id)
    stop_job(job)
    return redirect(job)
