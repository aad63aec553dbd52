PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: setup demo test test-all lint bench lock

setup: $(INSTALLED)

$(INSTALLED): pyproject.toml requirements-dev.lock
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Escapement needs Python 3.11 or later.')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps -r requirements-dev.lock
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation -e .
	touch $@

demo: setup
	$(BIN)/escapement demo $(if $(PORT),--port $(PORT))

test: setup
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile -q

# Starts its own PostgreSQL and Redis; their programs and Chromium must be installed.
test-all: setup
	$(BIN)/python -m testbed $(BIN)/pytest -n 2 --dist loadfile -q --with browser,services,install

lint: setup
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: setup
	$(BIN)/python -m benchmarks $(ONLY)

# Needs uv.
LOCK := uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) -o requirements.lock
	$(LOCK) --extra dev -c requirements.lock -o requirements-dev.lock
