PYTHON ?= python3
BIN := .venv/bin

.PHONY: book test lint docs wheel-test clean

book: .venv/installed
	$(BIN)/keelbook build reports/tanker-girder/case.toml -o build/tanker-girder.pdf

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/installed
	$(BIN)/python scripts/methods_page.py > docs/methods.md
	$(BIN)/python -m keelbook.record.storage > docs/record.schema.json

wheel-test: .venv/installed
	bash .ci/wheel

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

clean:
	rm -rf .venv build dist
