import pytest

from analysis.workbench import registry, services
from tests.analysis.workbench.harbour import KIND


@pytest.fixture
def harbour(monkeypatch, analyst):
    """Add the kind "harbour", and return a way to store a model of it."""
    monkeypatch.setitem(registry.all_kinds(), KIND.key, KIND)

    def store(name="Port", assumed=(), links=None, **inputs):
        return services.create_model(
            "harbour", inputs, by=analyst, name=name, assumed=assumed, links=links
        )

    return store


@pytest.fixture
def client(analyst, client_of):
    return client_of(analyst)
