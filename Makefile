PYTHON ?= python3
SCALE ?= standard
CORES ?= all
TARGET ?=
BIN := .venv/bin

.PHONY: figures test lint crosscheck bench nightly accept lock

figures: .venv/installed
	$(BIN)/snakemake $(TARGET) --cores $(CORES) --config scale=$(SCALE)

test: .venv/installed
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

crosscheck: .venv/installed
	$(BIN)/snakemake crosscheck --cores $(CORES)

bench: .venv/installed
	for script in $(or $(BENCH:%=benchmarks/%.py),benchmarks/[a-z]*.py); do \
		OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 $(BIN)/python $$script || exit; \
	done

nightly: .venv/installed
	rm -rf nightly
	$(BIN)/snakemake --cores $(CORES) --directory nightly --config "mnist_dir=$(CURDIR)/data/mnist"
	$(BIN)/spikedyn compare --directory nightly

accept: .venv/installed
	$(BIN)/spikedyn accept --directory $(or $(FROM),nightly)

# Needs uv. Keeps the locked versions where pyproject.toml still allows them.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/installed: requirements.lock pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "spikedyn needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
