PYTHON ?= python3
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml Cargo.toml Cargo.lock \
	$(shell find rust -name '*.rs' -o -name Cargo.toml)

# cargo cannot reach make's job server, and warns if it is told of one.
unexport MAKEFLAGS MFLAGS
# pip is told to compile nothing, so Python has to cache what it compiles on import.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-rust test-python lint lint-rust lint-python format docs bench check-install dev clean

demo: .venv/demo.stamp
	@$(BIN)/python examples/demo.py

test: test-rust test-python

test-rust:
	cargo test --locked -p eddies --all-features

test-python: dev
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: lint-rust lint-python

lint-rust:
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings

lint-python: dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

format: dev
	cargo fmt --all
	$(BIN)/ruff format

# Any warning fails the build. The reference's pages are generated anew, so that none is stale.
docs: dev
	rm -rf docs/reference
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning docs docs/_build/html

bench: .venv/bench.stamp
	$(BIN)/python -m benches $(ARGS)

check-install:
	PYTHON=$(PYTHON) bash .ci/check-install

dev: .venv/dev.stamp

clean:
	rm -rf .venv target dist docs/_build docs/reference python/eddies/_core.*.so

$(BIN)/python:
	$(PYTHON) -m venv .venv

# An editable install builds the extension in release mode, into python/eddies/.
.venv/dev.stamp: EXTRAS := [plot,sklearn,dask,test,lint,docs]
.venv/bench.stamp: EXTRAS := [bench]
.venv/%.stamp: $(BUILD_INPUTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -e '.$(EXTRAS)'
	@touch $@
