"""Who may use each route. Each package states its own in a module here, as `ROUTES`.

`tests/test_routes.py` fails for any route of the URLconf that no module states.
"""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import URLResolver, get_resolver

ANONYMOUS, NO_ROLE = "anonymous", "no_role"
CLERK, REVIEWER, ANALYST, ADMINISTRATOR = "clerk", "reviewer", "analyst", "administrator"
EVERYONE = frozenset({CLERK, REVIEWER, ANALYST, ADMINISTRATOR})
SIGNED_IN = EVERYONE | {NO_ROLE}
PUBLIC = SIGNED_IN | {ANONYMOUS}


@dataclass(frozen=True)
class Route:
    #: These get in, and everybody else is refused.
    allowed: frozenset[str] | set[str]
    #: The URL's arguments, as a list or a dict, from a `tests.world.World`. It may create records.
    args: Callable = lambda world: []
    method: str = "get"
    query: str = ""
    #: For a page that may be closed even to those allowed, as the admin closes "add" or "delete".
    may_refuse: bool = False


def discover(resolver=None, namespace=""):
    """Yield the full name and the pattern of every route. An unnamed one is called "None"."""
    for pattern in (resolver or get_resolver()).url_patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from discover(pattern, inner)
        else:
            yield f"{namespace}{pattern.name}", pattern
