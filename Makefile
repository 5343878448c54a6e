PYTHON ?= python3
SCALE ?=
CORES ?= all
TARGET ?=
CONFIG ?=
BIN := .venv/bin
# Without a wheel, pip would spend minutes failing to compile these.
COMPILED := h5py,jaxlib,llvmlite,numba,numpy,pandas,pyarrow,scipy

.PHONY: figures help test conformance lint docs crosscheck bench nightly accept lock unlocked

figures: .venv/installed ## Make the figures and the report [TARGET SCALE CORES CONFIG]
	@$(BIN)/spikedyn run $(TARGET) --cores $(CORES) --config $(SCALE:%=scale=%) $(CONFIG)

help: ## Show this
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-11s %s\n", $$1, $$2}' $(MAKEFILE_LIST)
	@echo
	@echo "Each builds .venv on first use, with PYTHON. For example:"
	@echo "  make figures SCALE=smoke"
	@echo "  make figures TARGET=fig_6_13 CONFIG='force.trials=2 seed=1'"

test: .venv/installed ## Run the tests
	$(BIN)/pytest --numprocesses auto --dist loadgroup

conformance: .venv/installed ## Run Nengo's and nengo-spa's tests on the compiled simulator [SUITE]
	failed=0; for suite in $(or $(SUITE),nengo nengo_spa); do \
		$(BIN)/python scripts/nengo_suite.py $$suite || failed=1; \
	done; exit $$failed

# Snakemake's linter asks for a conda environment for each rule. That advice is filtered out, because
# our jobs must run in the environment whose versions the cache keys hash.
lint: .venv/installed ## Check the style, the types, the rules and the workflows
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint 2>&1 | awk '/^Lints for/ {place = $$0} /^ +\* / {ran = 1} \
		/^ +\* / && !/conda environment or container/ {print place; print; bad = 1} \
		END {exit bad || !ran}'
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

docs: .venv/installed ## Build the manual and the API reference, in site/
	$(BIN)/mkdocs build

crosscheck: .venv/installed ## Compare the library with nengolib
	$(BIN)/snakemake crosscheck --cores $(CORES)

bench: .venv/installed ## Time the code, on one thread [BENCH]
	for script in $(or $(BENCH:%=benchmarks/%.py),benchmarks/[a-z]*.py); do \
		OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 $(BIN)/python $$script || exit; \
	done

nightly: .venv/installed ## Recompute everything, with the controls, and compare with the baseline
	[ ! -d nightly/results ] || $(BIN)/spikedyn clean --all --delete --directory nightly
	$(BIN)/spikedyn run all controls --forceall --keep-going --cores $(CORES) --directory nightly \
		--config "mnist_dir=$(CURDIR)/data/mnist" "released_dir=$(CURDIR)/data/released"; \
		ran=$$?; $(BIN)/spikedyn compare --directory nightly && exit $$ran

accept: .venv/installed ## Make the nightly run the baseline [FROM]
	$(BIN)/spikedyn accept --directory $(or $(FROM),nightly)

lock: ## Rewrite requirements.lock with uv, keeping the versions that still fit
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

unlocked: ## Build .venv without the lock and without JAX, as an Intel Mac needs
	@$(PYTHON) scripts/check_platform.py --unlocked
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --prefer-binary --only-binary $(COMPILED) --editable '.[cpu]'
	touch .venv/installed

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) scripts/check_platform.py
	$(PYTHON) -m venv .venv
	@echo "Installing requirements.lock into .venv"
	@$(BIN)/python -m pip install --quiet --no-deps --only-binary $(COMPILED) \
		--requirement requirements.lock || \
		{ echo "error: the lock did not install, for the reason that pip gives above." \
			"docs/how-to/installation.md has other ways to install." >&2; exit 1; }
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
