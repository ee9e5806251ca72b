"""Whether the installation can do its work, for /healthz and the `health` command."""

import shutil
from typing import TypedDict

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponseBase, JsonResponse

from noupath.http import Handler
from noupath.jobs import live
from noupath.models import Installed
from noupath.status.inspection import is_database_damaged

LOW_DISK_MB = 200


class Health(TypedDict):
    database: bool
    worker: bool
    disk: bool


def check_health() -> Health:
    disk = shutil.disk_usage(settings.NOUPATH_HOME).free > LOW_DISK_MB * 2**20
    try:
        is_sound = Installed.objects.exists() and not is_database_damaged()
        return Health(database=is_sound, worker=live.has_worker(), disk=disk)
    except DatabaseError:
        return Health(database=False, worker=False, disk=disk)


def answer_health_checks(get_response: Handler) -> Handler:
    """A middleware, since a probe comes without sign-in, TLS or the site's own host name."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path.rstrip("/") != "/healthz":
            return get_response(request)
        health = check_health()
        # Pages can still be read without a worker or free space, so only the database fails it.
        status = "ok" if health["database"] else "unavailable"
        return JsonResponse(
            {"status": status, **health},
            status=200 if health["database"] else 503,
            headers={"Cache-Control": "no-store"},
        )

    return middleware
