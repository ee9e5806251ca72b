from tests.routes import SIGNED_IN, Route

ROUTES = {
    "api-frame:docs": Route(SIGNED_IN),
    "api-frame:schema": Route(SIGNED_IN),
    "api-frame:no-such-address": Route(SIGNED_IN, may_refuse=True),
}
