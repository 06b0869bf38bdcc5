import pytest
from workbench.asking import client_of

from support import TANKER


@pytest.fixture(scope="module")
def client():
    return client_of()


@pytest.fixture
def tanker(client):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("keelbook.cases.ready_made.REPORTS", TANKER.parent.parent)
        return client.get("/api/ready-made/tanker-girder").json()
