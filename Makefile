PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt

.PHONY: install demo test test-all lint

install: .venv/.installed

demo: install
	$(BIN)/hullmargin demo

# In the order of the folders, so that the browser's few slow tests do not come last.
test: ONLY := -m 'not slow'
test test-all: .venv/.developed
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist loadfile --no-loadscope-reorder $(ONLY)

lint: .venv/.developed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Hullmargin needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Hullmargin into .venv, which takes a minute or two"
	$(PIP) -e .
	@touch $@

.venv/.developed: .venv/.installed
	$(PIP) -e '.[dev]'
	@touch $@
