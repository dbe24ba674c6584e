PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve lab test lint paper

serve: .venv/installed
	$(BIN)/evoldash serve --show

lab: .venv/installed-lab
	$(BIN)/jupyter lab notebooks

test: .venv/installed-test
	$(BIN)/pytest -W error::evoldash.AccuracyWarning -W error::RuntimeWarning

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@

paper: .venv/installed-test
	$(BIN)/python -m benchmarks.paper > docs/paper.new && mv docs/paper.new docs/paper.md
