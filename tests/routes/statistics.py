from tests.routes import EVERYONE, Route

ROUTES = {"analysis-api:statistics": Route(EVERYONE)}
