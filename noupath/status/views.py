import sys

from django.conf import settings
from django.contrib import admin
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from noupath.backup import daily
from noupath.http import UserRequest
from noupath.jobs.services import start_job
from noupath.status import inspection, steps
from noupath.status.findings import findings


@require_http_methods(["GET", "HEAD", "POST"])
def status(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        is_backup = "backup" in request.POST
        function = daily.back_up_job if is_backup else inspection.inspect_job
        title = _("Backup") if is_backup else _("Checking the database and the files")
        return redirect(start_job(function, by=request.user, title=title, back_url=request.path))
    context = {
        "title": _("Status"),
        "findings": findings(),
        "folder": daily.folder(),
        "settings_file": settings.NOUPATH_HOME / "noupath.env",
        "example_folder": r"E:\backups" if sys.platform == "win32" else "/mnt/backups",
    }
    return render(request, "admin/status.html", admin.site.each_context(request) | context)


@require_http_methods(["GET", "HEAD", "POST"])
def first_steps(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        steps.pass_over(request.POST.get("step", ""))
        return redirect(request.path)
    context = {"title": _("First steps"), "steps": steps.checklist()}
    return render(request, "admin/first_steps.html", admin.site.each_context(request) | context)
