PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
# Node comes with the Python packages, so the machine needs none.
NPM := cd frontend && PATH="$(BIN):$$PATH" npm
FRONT_END_SOURCES := $(shell find frontend -type f -not -path '*/node_modules/*' \
	-not -path '*/dist/*' -not -name schema.d.ts)

.PHONY: install demo test bench lint format schemas

install: frontend/dist/index.html

demo: install
	"$(BIN)/peregon" demo

# One worker more than two cores, because the browser and failover tests mostly wait.
test: install
	$(NPM) test
	"$(BIN)/pytest" --numprocesses 3 --dist loadfile --no-loadscope-reorder

bench: install
	"$(BIN)/python" -m benchmarks.speed $(ROWS)

lint: install
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"
	$(NPM) run lint

format: install
	"$(BIN)/ruff" check --fix-only
	"$(BIN)/ruff" format
	$(NPM) exec -- biome check --write

schemas: .venv/installed
	"$(BIN)/peregon" schema line > docs/line.schema.json
	"$(BIN)/peregon" schema api > docs/openapi.json

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	"$(BIN)/pip" install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

frontend/node_modules/.package-lock.json: frontend/package-lock.json | .venv/installed
	$(NPM) ci --no-audit --no-fund
	touch $@

frontend/dist/index.html: .venv/installed frontend/node_modules/.package-lock.json $(FRONT_END_SOURCES)
	$(NPM) run build
