import pytest
from workbench.asking import client_of


@pytest.fixture(scope="module")
def client():
    return client_of()


@pytest.fixture
def tanker(client):
    return client.get("/api/ready-made/tanker-girder").json()
