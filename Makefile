PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Python compiles a module when it first imports it, and most are never imported. It must be free to keep the result.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := $(BIN)/python -m pip install --quiet --no-compile -c constraints.txt -e

.PHONY: demo test lint benchmark accuracy

demo: $(VENV)/.installed
	$(BIN)/sojourn demo demo

test: $(VENV)/.tools
	$(BIN)/pytest -n 2 --dist worksteal

# mypy cannot follow the package-dir mapping, so it runs from a folder where a link gives the package its name.
lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(VENV)/mypy && ln -sfn "$(CURDIR)" $(VENV)/mypy/sojourn
	cd $(VENV)/mypy && ../bin/mypy --config-file sojourn/pyproject.toml -m sojourn -m sojourn.__main__ \
		$(foreach package,$(wildcard */__init__.py),-p sojourn.$(package:/__init__.py=))

benchmark: $(VENV)/.installed
	$(INSTALL) ".[benchmark]"
	$(BIN)/python benchmarks/maintenance.py
	$(BIN)/python benchmarks/dossier.py
	$(BIN)/python benchmarks/workforce.py
	$(BIN)/python benchmarks/valuation.py
	$(BIN)/python benchmarks/careers.py
	$(BIN)/python benchmarks/projection.py
	$(BIN)/python benchmarks/oasdi.py
	$(BIN)/python benchmarks/against_release.py
	$(BIN)/python benchmarks/reports.py

accuracy: $(VENV)/.installed
	$(BIN)/python benchmarks/accuracy.py

$(VENV)/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) .
	touch $@

$(VENV)/.tools: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) ".[test,lint]"
	touch $(VENV)/.installed $@
