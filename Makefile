# Everything uses the release profile and one target folder, since each other choice builds HiGHS again.
CARGO_FLAGS = --release --locked
PYTHON ?= python3
VENV = .venv
TOOLS = $(VENV)/installed
SUREBOUND = $(or $(CARGO_TARGET_DIR),target)/release/surebound

.PHONY: build c reference demo experiment setup browser test test-rust test-python python lint wheel package-test bench fuzz
.NOTPARALLEL:

build: setup
	cargo build $(CARGO_FLAGS)

c: setup
	cargo build $(CARGO_FLAGS) --package surebound-c

demo: build
	$(SUREBOUND) solve instances/facility_location.lp --exact
	$(SUREBOUND) solve instances/six_hump_camel.mod

# The folder is emptied first, since a study would resume from the runs of an earlier build.
experiment: build
	rm -rf target/experiment
	$(SUREBOUND) experiment instances --generate 3 --stress all --node-limit 1000 --time-limit 2 --out target/experiment

setup:
	@sh scripts/setup.sh build

browser:
	@sh scripts/setup.sh browser

test: test-rust test-python

test-rust: setup browser
	cargo test $(CARGO_FLAGS) --package surebound --package surebound-c --features good_lp

test-python: python
	$(VENV)/bin/pytest -q

# Builds the Python package and installs it, editable, in $(VENV).
python: setup $(TOOLS)
	env -u CONDA_PREFIX VIRTUAL_ENV="$(CURDIR)/$(VENV)" $(VENV)/bin/maturin develop $(CARGO_FLAGS)

reference: python
	$(VENV)/bin/python -X utf8 scripts/python_reference.py > docs/python-reference.md

lint: setup $(TOOLS)
	cargo fmt --all --check
	PYO3_PYTHON="$(CURDIR)/$(VENV)/bin/python" cargo clippy $(CARGO_FLAGS) --workspace --all-features --all-targets -- -D warnings
	cargo clippy $(CARGO_FLAGS) --no-default-features -- -D warnings
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy

wheel: setup $(TOOLS)
	$(VENV)/bin/maturin build $(CARGO_FLAGS) --out target/wheels

package-test: setup $(TOOLS)
	sh scripts/package-test.sh

bench: setup
	cargo bench --locked

# Ten minutes for each parser. It builds without HiGHS, in a target folder of its own.
FUZZ_SECONDS ?= 600
fuzz:
	@sh scripts/setup.sh fuzz
	sh fuzz/run $(FUZZ_SECONDS)

$(TOOLS): python/requirements-dev.txt
	@PYTHON="$(PYTHON)" sh scripts/setup.sh python
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@
