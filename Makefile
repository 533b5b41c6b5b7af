# Every target works inside $(VENV), which is made on first use.
# PYWB_WERROR=1 turns compiler warnings into errors.

PYTHON ?= python3
VENV ?= .venv
PYTEST_ARGS ?= -n auto

BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
STAMPS := $(VENV)/stamps
WHEELS := $(VENV)/wheel

SOURCES := pyproject.toml setup.py $(wildcard CMakeLists.txt MANIFEST.in) $(sort $(shell \
	find src \( -name __pycache__ -o -name '*.egg-info' -o -name '.*' -o -name '*.so' \) -prune -o -type f -print))
CXX_FILES := $(sort $(shell find src tests examples -type f \( -name '*.cpp' -o -name '*.hpp' -o -name '*.h' \)))

.PHONY: demo test thorough lint format bench clean always
# Two runs of pip must not write to one environment at once.
.NOTPARALLEL:

demo: $(STAMPS)/installed
	$(BIN)/pywb fit examples/aarset.csv

test: $(STAMPS)/installed $(STAMPS)/extra-test
	PYWB_WHEELS=$(WHEELS) $(BIN)/python -m pytest $(PYTEST_ARGS)

# The slow checks. STAGES picks some of them, and .ci/thorough lists them.
thorough: $(STAMPS)/installed $(STAMPS)/extra-test
	PATH="$(abspath $(BIN)):$$PATH" .ci/thorough $(STAGES)

lint: $(STAMPS)/extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src/pywb
	@echo "$(BIN)/clang-format --dry-run --Werror ($(words $(CXX_FILES)) files)"
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)

format: $(STAMPS)/extra-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	@echo "$(BIN)/clang-format -i ($(words $(CXX_FILES)) files)"
	@$(BIN)/clang-format -i $(CXX_FILES)

bench: $(STAMPS)/installed $(STAMPS)/extra-bench
	$(BIN)/python -m bench

# Only the default environment is removed: one named by VENV may be in use for other work.
clean:
	rm -rf .venv $(STAMPS) build dist src/*.egg-info .mypy_cache .pytest_cache .ruff_cache
	find src tests bench -name __pycache__ -prune -exec rm -rf {} +

$(STAMPS)/environment:
	$(PYTHON) -m venv $(VENV)
	@mkdir -p $(STAMPS) && touch $@

# Times alone miss a deleted file or a changed setting, so this list is rewritten whenever it differs.
$(STAMPS)/inputs: $(STAMPS)/environment always
	@printf '%s\n' 'PYWB_WERROR=$(PYWB_WERROR)' $(SOURCES) > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# setuptools packs all that it finds in build/lib*, including modules since deleted from src.
$(STAMPS)/installed: $(STAMPS)/inputs $(SOURCES)
	@rm -rf build/lib build/lib.* $(WHEELS)
	$(PIP) wheel --no-deps --wheel-dir $(WHEELS) .
	$(PIP) install --quiet --force-reinstall --no-deps $(WHEELS)/*.whl
	$(PIP) install --quiet pywb-reliability
	@touch $@

# Asking for an extra of the installed package adds its needs without compiling the core again;
# `pip show` makes sure that it is installed, or pip would look for that name in the index.
# The package is not a prerequisite, so that an edit does not make `lint` or `format` compile it.
$(STAMPS)/extra-%: pyproject.toml
	@$(MAKE) --no-print-directory $(STAMPS)/installed
	@$(PIP) show --quiet pywb-reliability
	$(PIP) install --quiet 'pywb-reliability[$*]'
	@touch $@
