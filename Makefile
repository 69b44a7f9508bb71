PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Options for cross-check and the bench targets, as in `make bench ARGS=--fresh`.
ARGS ?=
BENCH := $(BIN)/yardopt bench $(ARGS)

.PHONY: demo test test-install cross-check lint bench bench-papers bench-public bench-queues bench-scale bench-all picture clean

demo: $(VENV)/installed
	mkdir -p out
	$(BIN)/yardopt solve instances/unloading-28-3-6.json --out out/plan.json --report out/plan.html

test: $(VENV)/installed
	$(BIN)/pytest -q

# Installs into new environments. After `make test` it finds most kernels compiled.
test-install: $(VENV)/installed
	YARDOPT_TEST_INSTALL=1 $(BIN)/pytest -q tests/install

# Every method against enumeration, for half an hour unless ARGS says otherwise.
cross-check: $(VENV)/installed
	$(BIN)/python -m tests.properties.cross_check $(ARGS)

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/installed
	$(BENCH) tour

bench-papers: $(VENV)/installed
	$(BENCH) zhen-tables-5-6 zhen-table-7 zhen-table-8 warm-start hsu-table-8 li-table-1 \
		ma-table-2 ma-table-3 ma-cranes ma-shifts ma-occupancy \
		zhou-tables-1-2 zhou-table-3 zhou-methods zhou-table-4

bench-public: $(VENV)/installed
	$(BENCH) kim-park meisel-bierwirth plain-cpsat vessel caserta

bench-queues: $(VENV)/installed
	$(BIN)/python -m benchmarks.queues.speed
	$(BIN)/python -m benchmarks.queues.fidelity

bench-scale: $(VENV)/installed
	$(BENCH) scale
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.deadlines
	$(BIN)/python -m benchmarks.startup

# Every figure of docs/benchmarks.md. The one suite that is left out takes hours by itself.
SUITES := $(filter-out zhen-tables-5-6-large,$(sort $(basename $(notdir $(wildcard benchmarks/*.toml)))))
bench-all: $(VENV)/installed
	$(BENCH) $(SUITES)
	for suite in $(SUITES); do cp out/bench/$$suite/summary.md benchmarks/results/$$suite.md; done
	$(MAKE) bench-queues bench-scale ARGS=

picture: $(VENV)/installed
	$(BIN)/python -m benchmarks.picture

# Keeps the environment, and the cache of compiled kernels.
clean:
	rm -rf out build dist .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[test,lint]'
	touch $@
