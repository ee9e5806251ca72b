"""Every route of the URLconf, asked for by every role, by a user without one and by a stranger."""

import pkgutil
from contextlib import contextmanager
from importlib import import_module

import pytest
from django.db import transaction
from django.test import Client
from django.urls import reverse

from accidents.privacy.models import Access
from tests import routes
from tests.routes import ANALYST, ANONYMOUS, NO_ROLE, PUBLIC
from tests.world import MARKER, World, text_of

PACKAGES = {
    module.name: import_module(f"tests.routes.{module.name}").ROUTES
    for module in pkgutil.iter_modules(routes.__path__)
}
STATED = {name: route for package in PACKAGES.values() for name, route in package.items()}


def test_every_route_says_who_may_use_it():
    # The admin's unnamed routes only redirect to its named ones.
    assert {name for name, _pattern in routes.discover()} - {"admin:None"} == set(STATED)


def test_only_signing_in_and_the_health_check_are_public():
    public = {reverse(name) for name, route in STATED.items() if ANONYMOUS in route.allowed}
    assert public <= {"/accounts/sign-in/", "/accounts/language/", "/healthz", "/admin/login/"}


@pytest.mark.parametrize("package", PACKAGES)
def test_each_route_admits_its_roles_and_nobody_else(package, db, client_of, settings):
    settings.SIGN_INS_PER_MINUTE = settings.REQUESTS_PER_MINUTE = 10**6
    world = World()
    sessions = {role: client_of(getattr(world, role)).cookies for role in PUBLIC - {ANONYMOUS}}
    client, faults = Client(), []
    for name, route in PACKAGES[package].items():
        args = route.args(world)
        url = reverse(name, **{"kwargs" if isinstance(args, dict) else "args": args})
        for role in sorted(PUBLIC):
            # Somebody who may not read a page may not post to it either.
            for method in {route.method} if role in route.allowed else {route.method, "post"}:
                client.cookies.clear()
                client.cookies.load({k: v.value for k, v in sessions.get(role, {}).items()})
                with _undone():
                    response = getattr(client, method)(f"{url}?{route.query}")
                    if fault := _fault(route, role, method, response):
                        faults.append(f"{method.upper()} {url} as {role}: {fault}")
    assert faults == []


@contextmanager
def _undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def _fault(route, role, method, response):
    status, text = response.status_code, text_of(response)
    if MARKER.lower() in text.lower():
        if role in (ANALYST, ANONYMOUS, NO_ROLE):
            return "shows personal details"
        if not Access.objects.exists():
            return "shows personal details without logging it"
        if "no-store" not in response.get("Cache-Control", ""):
            return "lets the browser keep personal details"
    doors = (reverse("accounts:sign-in") + "?", reverse("admin:login"))
    is_refused = status in (401, 403, 404) or response.get("Location", "").startswith(doors)
    if role not in route.allowed:
        is_refused |= response.get("Location") == reverse("admin:index")  # its sign-out does so
        is_refused |= status == 405 and method != route.method
        return "" if is_refused else f"let in with {status}"
    is_broken = status >= 500 or status == 405 or (status == 400 and method == "get")
    if status >= 500 or ((is_refused or is_broken) and not route.may_refuse):
        return f"kept out with {status}"
    return ""
