from tests.routes import ADMINISTRATOR, ANALYST, Route

ANALYSTS = {ANALYST, ADMINISTRATOR}


def network(world):
    return ["bali-network"]


ROUTES = {
    "analysis:bayesian-network:nodes": Route(ANALYSTS, network),
    "analysis:bayesian-network:node": Route(ANALYSTS, network),
    "analysis:bayesian-network:evidence": Route(ANALYSTS, network),
    "analysis:petri-net:game": Route(ANALYSTS, lambda world: ["watch-officer-net"]),
}
