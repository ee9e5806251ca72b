from noupath.accounts.models import ApiToken
from tests.routes import CLERK, PUBLIC, SIGNED_IN, Route

ROUTES = {
    "accounts:account": Route(SIGNED_IN),
    "accounts:password": Route(SIGNED_IN),
    "accounts:two-step": Route(SIGNED_IN),
    "accounts:revoke-token": Route(
        {CLERK}, lambda world: [ApiToken.objects.create(user=world.clerk).pk], method="post"
    ),
    "accounts:sign-in": Route(PUBLIC),
    "accounts:language": Route(PUBLIC, method="post"),  # the sign-in page has the switch too
    "accounts:sign-out": Route(SIGNED_IN, method="post"),
}
