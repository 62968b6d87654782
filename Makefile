# Each target sets up its own environment. It needs only Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# The tests start many processes, and each would otherwise compile every library afresh.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-all lint plugin docs

demo: $(VENV)/.product
	$(BIN)/zonecast run data/coordination/study.toml -o out/demo --formats gpkg,csv,map,report,pdf,xlsx
	@echo "Open out/demo/map.html, out/demo/report.html and out/demo/Cebreros_sheet.pdf"

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto --dist loadfile -m "not thorough" $(TESTS)

test-all: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto --dist loadfile $(TESTS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

plugin: $(VENV)/.packaging
	$(BIN)/python scripts/build_plugin.py

docs: $(VENV)/.product
	$(BIN)/python scripts/build_reference.py
	$(BIN)/python scripts/build_signatures.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

# Enough to build the wheel and to read the studies' declarations.
$(VENV)/.packaging: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check build hatchling pydantic typer
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -e ".[dev]"
	touch $@ $(VENV)/.product
