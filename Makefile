# Every target first creates .venv and builds the plugin into it.
PYTHON ?= python3
SCALE ?= demo
CORES ?= all
JOBS ?= 2
TESTS ?= tests/styles
BIN := .venv/bin
BUILD_SOURCES := CMakeLists.txt $(shell find lammps_src -type f ! -name '*.pyc')
CXX_SOURCES := $(filter %.h %.cpp %.cu,$(BUILD_SOURCES))
CXX_TESTS := $(wildcard tests/kernels/*.cpp)

.PHONY: figures test validate docs sanitize bench lint static warnings format install

figures: install
	$(BIN)/snakemake --cores $(CORES) --config scale=$(SCALE)
	@echo "Open results/$(SCALE)/index.html"

test: install
	$(BIN)/pytest -n auto

validate: install
	$(BIN)/pytest -n auto -m validation

docs: .venv/sphinx
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir tools/manual --doctree-dir build/doctrees \
	    . build/docs
	@echo "Open build/docs/index.html"

# The sanitizer's runtime must come first in Python and LAMMPS, which were built without it.
sanitize: .venv/linters
	$(BIN)/cmake -S . -B build/sanitize -DPython_EXECUTABLE="$(CURDIR)/$(BIN)/python" \
	    -DPYCLATHRIN_SANITIZE=ON
	$(BIN)/cmake --build build/sanitize --parallel $(JOBS)
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	    ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 \
	    $(BIN)/pytest -p support.sanitized --capture=sys \
	    -W ignore::pytest.PytestAssertRewriteWarning $(TESTS)

bench: install
	$(BIN)/python -m benchmarks $(CASES) $(if $(JSON),--json "$(JSON)")

lint: static warnings

warnings: static
	$(BIN)/cmake --build build/lint --parallel $(JOBS)

static: .venv/linters
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(CXX_SOURCES) $(CXX_TESTS)
	$(BIN)/cmake -S . -B build/lint -DPython_EXECUTABLE="$(CURDIR)/$(BIN)/python" \
	    -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DPYCLATHRIN_WERROR=ON
	printf '%s\n' $(filter %.cpp,$(CXX_SOURCES)) | xargs -P $(JOBS) -n 1 $(BIN)/clang-tidy -p build/lint --quiet

format: .venv/linters
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(CXX_SOURCES) $(CXX_TESTS)

install: .venv/installed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pyclathrin needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml $(BUILD_SOURCES) | $(BIN)/pip
	$(BIN)/pip install --editable '.[test]'
	touch $@

# These take only the list of an extra, so that pip does not build the plugin again.
.venv/linters: EXTRA := lint
.venv/sphinx: EXTRA := docs
.venv/linters .venv/sphinx: pyproject.toml | .venv/installed
	$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]["$(EXTRA)"], sep="\n")' > $@.txt
	$(BIN)/pip install --requirement $@.txt
	touch $@
