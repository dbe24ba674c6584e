PYTHON ?= python3
# .ci/run keeps a second environment, for another Python.
VENV := .venv$(VENV_SUFFIX)
BIN := $(VENV)/bin
# How many processes run the tests. Each may start a browser, a server and their threads.
JOBS ?= logical --maxprocesses 8
# Idle BLAS threads would spin on the others' cores. Without bytecode, each compiles the package anew.
# And glibc would hand every large array back to the system, to fault it in again.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= \
  MALLOC_TRIM_THRESHOLD_=268435456 MALLOC_MMAP_THRESHOLD_=33554432 \
  $(BIN)/pytest -n $(JOBS) --dist worksteal \
  -W error::evoldash.AccuracyWarning -W error::RuntimeWarning

OLDEST := $(shell sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < tuple(map(int, "$(OLDEST)".split("."))))'
USABLE := $(shell { $(BIN)/python $(NEW_ENOUGH) && $(BIN)/pip --version; } >/dev/null 2>&1 && echo yes)

.PHONY: serve lab quick test lint paper unusable

serve: $(VENV)/installed
	$(BIN)/evoldash serve --show

lab: $(VENV)/installed-lab
	$(BIN)/jupyter lab notebooks

# What it ignores is all slow, and takes seconds to import.
quick: $(VENV)/installed-test
	$(PYTEST) -m 'not slow' --ignore tests/browser --ignore tests/project/test_notebooks.py $(TESTS)

test: $(VENV)/installed-test
	$(PYTEST) $(TESTS)

lint: $(VENV)/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

paper: $(VENV)/installed-test
	$(BIN)/python -m benchmarks.paper > docs/paper.new && mv docs/paper.new docs/paper.md

# An environment that is half made, or has too old a Python, is made afresh.
$(VENV)/pyvenv.cfg: $(if $(USABLE),,unusable)
	@$(PYTHON) $(NEW_ENOUGH) 2>/dev/null || { \
	  found=$$($(PYTHON) --version 2>&1) || found="missing or broken"; \
	  echo "evoldash needs Python $(OLDEST) or newer, but $(PYTHON) is $$found." >&2; \
	  echo "Name another, as in: make $(or $(MAKECMDGOALS),serve) PYTHON=python$(OLDEST)" >&2; \
	  exit 1; }
	rm -rf $(VENV)
	$(PYTHON) -m venv $(VENV) || { rm -rf $(VENV); exit 1; }

$(VENV)/installed: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-%: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
