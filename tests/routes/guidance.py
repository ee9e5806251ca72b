from tests.routes import ADMINISTRATOR, SIGNED_IN, Route

ROUTES = {
    "help:contents": Route(SIGNED_IN),
    "help:page": Route(SIGNED_IN, lambda world: ["clerks-guide"]),
    "help:image": Route(SIGNED_IN, lambda world: ["review"]),
    "status:status": Route({ADMINISTRATOR}),
    "status:first-steps": Route({ADMINISTRATOR}),
}
