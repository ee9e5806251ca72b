from tests.routes import ADMINISTRATOR, Route

ROUTES = {"privacy:erasure": Route({ADMINISTRATOR})}
