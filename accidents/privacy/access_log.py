"""The access log, kept by one middleware so that no page has to remember it."""

from collections.abc import Callable
from typing import Any

from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from django.urls import ResolverMatch
from django.utils import timezone
from django.utils.cache import add_never_cache_headers

from accidents.casework.models import CASE_PARTS
from accidents.models import Accident, InvolvedVessel, Person
from accidents.privacy.models import Access
from noupath.accounts import roles
from noupath.postponed import write_soon

Handler = Callable[[HttpRequest], HttpResponseBase]

#: Every route in these is logged, a new one too, unless `_NAMING_NOBODY` has it.
#: tests/test_routes.py fails if any route shows a personal detail without being logged.
_NAMESPACES = {
    *("accidents", "api", "casework", "case-papers", "completing", "filing", "importing"),
    *("printing", "privacy"),
}
_NAMING_NOBODY = {
    *("accidents:list", "accidents:vessels", "filing:new", "filing:queue"),
    *("filing:outbox", "filing:send-notice", "filing:service-worker"),
    *("filing:recommendations", "api:vessels", "api:sources", "api:divisions", "api:districts"),
    *("api:routes", "api:vessel-types", "api:causes", "api:terms", "api:offices", "api:filters"),
    *("api:upazilas", "api:rivers", "api:service-routes"),
    *("completing:overview", "completing:groups", "completing:trees"),
    "casework:search",  # it logs each search itself, whatever else its user may see
}
_IN_ADMIN: list[type[Model]] = [Accident, InvolvedVessel, Person, *CASE_PARTS]
_ADMIN_PAGES = tuple(f"{it._meta.app_label}_{it._meta.model_name}_" for it in _IN_ADMIN)


def log_access(get_response: Handler) -> Handler:
    """An answer whose entry cannot be written is not sent."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if _shows_data(response) and (kind := _kind(request, response)):
            log(kind, _address(request), user_id=request.user.pk)
            # Or Back would show the page again to whoever sits down after a sign-out.
            add_never_cache_headers(response)
        return response

    return middleware


def log(kind: Access.Kind, address: str, *, user_id: int | None = None) -> None:
    write_soon(
        store_entry, at=timezone.now().isoformat(), kind=kind, address=address, user_id=user_id
    )


def store_entry(**entry: Any) -> None:
    Access.objects.create(**entry)


def _shows_data(response: HttpResponseBase) -> bool:
    # A refused or conflicting form comes back with the report in it.
    return response.status_code in (200, 201, 400, 409)


def _kind(request: HttpRequest, response: HttpResponseBase) -> Access.Kind | None:
    route = request.resolver_match
    if route is None:
        return None
    if route.namespace == "exporting":
        return Access.Kind.EXPORT if response.has_header("Content-Disposition") else None
    if _may_name_people(route) and request.user.has_perm(roles.VIEW_PERSONAL_DETAILS):
        return Access.Kind.VIEW
    return None


def _may_name_people(route: ResolverMatch) -> bool:
    if route.namespace == "admin":
        return (route.url_name or "").startswith(_ADMIN_PAGES)
    return route.namespace in _NAMESPACES and route.view_name not in _NAMING_NOBODY


def _address(request: HttpRequest) -> str:
    query = request.GET.copy()
    if "q" in query:
        query["q"] = "-"  # what somebody searched for may be a name
    return f"{request.path}?{query.urlencode()}".rstrip("?")
