PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: paper test lint deep bench clean

paper: $(VENV)/installed-core  ## check one problem, then write paper_figures/
	$(BIN)/wcc verify experiments/problems/problem.toml
	$(BIN)/python -m experiments.paper

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n auto -q

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

deep: $(VENV)/installed-dev  ## the property tests on many more problems, with a tally in build/tally/
	WCC_PROFILE=deep WCC_TALLY=build/tally $(BIN)/python -m pytest -n auto -q tests/properties/test_claims_hold.py

bench: $(VENV)/installed-peers  ## PARTS=speed or PARTS=fronts runs one half
	$(BIN)/python -m experiments.benchmarks $(PARTS)

clean:
	rm -rf $(VENV) build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".$(if $(filter core,$*),,[$*])"
	touch $@
