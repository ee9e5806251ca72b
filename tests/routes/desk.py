from tests.routes import SIGNED_IN, Route

ROUTES = {"desk:desk": Route(SIGNED_IN)}
