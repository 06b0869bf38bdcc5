import gc
import os
import textwrap
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The tests keep many records and methods, which the collector would search again and again.
gc.set_threshold(200_000, 10, 100)

os.environ["KEELBOOK_CACHE"] = str(Path(__file__).parents[1] / "build" / "methods")

LONG = {"test_reports", "test_manual", "test_results", "test_examples", "test_recalculation"}


def pytest_collection_modifyitems(items):
    """The long files start first, so that no core is left to finish one of them alone."""
    items.sort(key=lambda item: item.path.stem not in LONG)


def pytest_sessionfinish():
    """Pytest ends by searching all that is left for garbage, several times."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _plain_environment(monkeypatch):
    monkeypatch.setenv("KEELBOOK_DEBUG", "1")
    monkeypatch.setenv("KEELBOOK_CORES", "1")
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)


@pytest.fixture(autouse=True)
def _html_without_fonts(request, monkeypatch):
    """Cutting the fonts down takes a second a book. The tests of the writers keep them."""
    if not request.node.nodeid.startswith("tests/writers/"):
        monkeypatch.setattr("keelbook.writers.html.single_file._subset", lambda face, letters: b"")


@pytest.fixture
def write(tmp_path):
    """Write a file into the test's folder, and return its path."""

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    return write
