# Each target sets up .venv as far as it needs it.
PYTHON ?= python3
# Calliope, a peer in the benchmarks, needs Python 3.12 or later.
CALLIOPE_PYTHON ?= python3.12
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: run validate manual test lint format reference bench bench-quick peers

run: .venv/.installed
	$(BIN)/gridbio run uk --scenario annual --gap 0.03 --time-limit 300 -o uk.nc

test: .venv/.installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

# Solves the published studies and rewrites docs/validation.md.
validate: .venv/.installed
	$(BIN)/python -m gridbio.validation

manual: .venv/.installed-dev
	$(BIN)/mkdocs build --strict --quiet

# Rewrites docs/parameters.md from the schema.
reference: .venv/.installed
	$(BIN)/python -m gridbio.case.reference docs/parameters.md

# Takes every measurement, which needs hours on a quiet machine, and rewrites docs/benchmarks.md.
bench: .venv/.installed-dev peers
	$(BIN)/python -m benchmarks all
	$(BIN)/python -m benchmarks page

# The same sections at small sizes, with a page of their own in bench-quick/.
bench-quick: .venv/.installed-dev peers
	rm -rf bench-quick
	$(BIN)/python -m benchmarks --data bench-quick/results.jsonl quick
	$(BIN)/python -m benchmarks --data bench-quick/results.jsonl page bench-quick/benchmarks.md

peers: .peers/pyomo/.installed .peers/pypsa/.installed
	@$(MAKE) --no-print-directory .peers/calliope/.installed PYTHON=$(CALLIOPE_PYTHON) \
		|| echo "Going on without Calliope. Name a Python 3.12 or later: make peers CALLIOPE_PYTHON=python3.13"

.peers/%/.installed: pyproject.toml
	test -x $(@D)/bin/python || $(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet 'pip>=25.1'
	$(@D)/bin/python -m pip install --quiet --group $*
	touch $@

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gridbio needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -f $@; exit 1; }

.venv/.installed: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(INSTALL) .
	touch $@

# The tests import a small part of what is installed, so compiling it all would only cost time.
.venv/.installed-dev: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(INSTALL) '.[dev]' --no-compile
	touch .venv/.installed $@
