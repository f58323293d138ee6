PYTHON ?= python3
BIN := .venv/bin

JS_TOOLS := eslint@9.39.1 @eslint/js@9.39.1 globals@16.5.0 axe-core@4.11.0
PIN_FLAGS := --quiet --universal --python-version 3.11 --no-header --no-annotate

.PHONY: install run airflow test quick lint pins starters

install: .venv/installed

# make run                                   the demo
# make run SOURCE=dumps/ FLAGS="--workers 4" your own data
run: .venv/installed
	@$(BIN)/wikivandal $(if $(SOURCE),run "$(SOURCE)",demo) $(FLAGS)

airflow: .venv/installed
	@$(BIN)/wikivandal airflow $(FLAGS)

test: .venv/installed-dev .venv/installed-js
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup $(FLAGS)

# For each commit: no Airflow, MediaWiki or browser, and no test that is marked slow.
quick: lint
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup -m "not services and not slow" $(FLAGS)

lint: .venv/installed-dev .venv/installed-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint sql --processes 0
	phpcs -q --standard=mediawiki/phpcs.xml
	.venv/node_modules/.bin/eslint --config tests/web/eslint.config.mjs wikivandal/web tests/web

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: set PYTHON=...")'
	@echo "Installing into .venv; this takes a minute or two, once." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --requirement requirements.txt
	@$(BIN)/python -m pip install --quiet --no-deps --editable .
	@touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	@$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt
	@touch $@

# Without npm, the accessibility check skips, and only the last line of lint fails.
.venv/installed-js: .venv/installed
	@if command -v npm >/dev/null; then \
		npm install --silent --prefix .venv --no-save --no-package-lock $(JS_TOOLS) && touch $@; \
	else echo "npm is not on the PATH, so ESLint and axe-core are not installed." >&2; fi

# About forty minutes. WORK also gets the models that the accuracy benchmarks need.
DATA ?= ../shared/data
WORK ?= .starters
starters: .venv/installed
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m wikivandal.experiments.starters "$(DATA)" "$(WORK)"

# Needs uv.
pins:
	uv pip compile pyproject.toml $(PIN_FLAGS) --output-file requirements.txt
	uv pip compile pyproject.toml $(PIN_FLAGS) --extra dev --constraint requirements.txt --output-file requirements-dev.txt
