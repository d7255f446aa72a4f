PYTHON ?= python3
NEWEST ?= python3.13
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: paper test lint docs proofs deep mutants lowest newest bench clean

paper: $(VENV)/installed-paper  ## check one problem, then write paper_figures/
	$(BIN)/wcc verify experiments/problems/problem.toml
	$(BIN)/python -m experiments.paper

test: $(VENV)/installed-dev
	$(BIN)/python -m compileall -q wcc  # for the tests that start a process, where Python may not cache bytecode
	$(BIN)/python -m pytest -n auto --dist worksteal -q

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed-docs  ## the manual as a site, in build/site
	$(BIN)/python -m docs.site

proofs: $(VENV)/installed-core  ## the Coq proofs, and their ties to the code
	$(MAKE) -C theory/coq PYTHON=$(abspath $(BIN))/python

deep: $(VENV)/installed-dev  ## the long tests, and the property tests on many more problems, with a tally
	$(BIN)/python -m pytest -n auto -q -m deep
	WCC_PROFILE=deep WCC_TALLY=build/tally $(BIN)/python -m pytest -n auto -q tests/properties/test_claims_hold.py

mutants: $(VENV)/installed-mutation  ## how many faults seeded in the solver `wcc.verify` catches
	$(BIN)/python -m experiments.mutation

lowest: build/lowest.txt  ## the tests, on the lowest version that pyproject.toml allows of each package
	$(MAKE) test VENV=build/lowest CONSTRAINTS="--constraint $<"

newest:  ## the tests, on the Python named by NEWEST
	$(MAKE) test VENV=build/newest PYTHON=$(NEWEST)

bench: $(VENV)/installed-peers  ## PARTS=checking, speed or fronts runs one part
	$(BIN)/python -m experiments.benchmarks $(PARTS)

clean:
	rm -rf $(VENV) build dist *.egg-info

build/lowest.txt: pyproject.toml
	mkdir -p build
	grep -Ev '^(requires|peers|mutation|docs|testing) ' $< | grep -oE '"[A-Za-z][^"]*>=[0-9.]+"' | sed -E 's/"//g; s/\[.*\]//; s/>=/==/' | sort -u > $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(PIP) $(CONSTRAINTS) -e ".$(if $(filter core,$*),,[$*])"
	touch $@
