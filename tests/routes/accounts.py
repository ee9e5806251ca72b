from tests.routes import PUBLIC, SIGNED_IN, Route

ROUTES = {
    "accounts:sign-in": Route(PUBLIC),
    "accounts:language": Route(PUBLIC, method="post"),  # the sign-in page has the switch too
    "accounts:sign-out": Route(SIGNED_IN, method="post"),
}
