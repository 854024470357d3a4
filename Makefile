# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
APP ?= examples/thermostat/app.py

.PHONY: run demo test lint bench size fuzz screenshots build dist clean

run: build  ## Open an example in the studio, on several devices at once
	$(BIN)/tinypane studio $(APP)

demo: build  ## Fill in two forms over CPTP, and show each screen and its bytes
	$(BIN)/python -m scripts.demo out

test: build  ## Run the tests
	$(BIN)/python -m pytest -n auto --dist worksteal -q -rs $(ARGS)

lint: build  ## Check format, style and types
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy

bench: build  ## Measure speed and size beside the peers
	$(BIN)/python -m benchmarks

size: build  ## Print the firmware's size by module
	$(BIN)/python -m benchmarks.firmware

fuzz: build  ## Fuzz the C client, ten minutes for each target
	PYTHON=$(BIN)/python fuzz/run

screenshots: build  ## Render the pictures in the docs from the examples
	$(BIN)/python -m scripts.screenshots

build: $(VENV)/installed  ## Generate and compile whatever has changed
	@PYTHONPATH=src $(BIN)/python -m building
	@$(BIN)/python -m compileall -q src

dist: build  ## Write an sdist and a wheel to dist/
	$(BIN)/python -m hatchling build

clean:
	rm -rf build dist out $(VENV)
	find src -name _built -prune -exec rm -r {} +

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tinypane needs Python 3.11 or later")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@
