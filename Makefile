# `dev` and `dev-test` work inside $(DEV_VENV), and the other targets inside $(VENV). Each is made on first use.
# PYWB_WERROR=1 turns compiler warnings into errors.

PYTHON ?= python3
VENV ?= .venv
DEV_VENV ?= .venv-dev
PYTEST_ARGS ?= -n auto

BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
STAMPS := $(VENV)/stamps
WHEELS := $(VENV)/wheel

DEV_BIN := $(abspath $(DEV_VENV))/bin
DEV_PIP := $(DEV_BIN)/python -m pip --disable-pip-version-check
DEV_BUILD := build/editable

# What Python and the editable install leave among the sources.
GENERATED := \( -name __pycache__ -o -name '*.egg-info' -o -name '.*' -o -name '*.so' -o -name '*.dylib' \
	-o -path src/pywb/include -o -path src/pywb/cmake \)
SOURCES := pyproject.toml setup.py $(wildcard CMakeLists.txt MANIFEST.in) \
	$(sort $(shell find src $(GENERATED) -prune -o -type f -print))
CXX_FILES := $(sort $(shell \
	find src tests examples $(GENERATED) -prune -o -type f \( -name '*.cpp' -o -name '*.hpp' -o -name '*.[ch]' \) -print))

.PHONY: demo dev dev-test test thorough lint format docs bench clean always
# Two runs of pip must not write to one environment at once.
.NOTPARALLEL:

demo: $(STAMPS)/installed
	$(BIN)/pywb fit examples/aarset.csv

test: $(STAMPS)/installed $(STAMPS)/extra-test
	PYWB_WHEELS=$(WHEELS) $(BIN)/python -m pytest $(PYTEST_ARGS)

# An editable install. Python edits take effect at once, and this compiles the C++ files that have changed.
dev: $(DEV_BUILD)/installed
	@$(DEV_BIN)/cmake --build $(DEV_BUILD)
	@$(DEV_BIN)/cmake --install $(DEV_BUILD) --prefix src >/dev/null

dev-test: dev
	$(DEV_BIN)/python -m pytest $(PYTEST_ARGS)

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

# A broken link or anchor is a warning, and any warning fails the build.
docs: $(STAMPS)/installed $(STAMPS)/extra-docs
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --doctree-dir build/doctrees docs build/site

bench: $(STAMPS)/installed $(STAMPS)/extra-bench
	$(BIN)/python -m bench

# Only the default environments are removed: one named by VENV may be in use for other work.
clean:
	rm -rf .venv .venv-dev $(STAMPS) build dist src/*.egg-info .mypy_cache .pytest_cache .ruff_cache
	rm -rf src/pywb/include src/pywb/cmake src/pywb/*.so src/pywb/*.dylib
	find src tests bench -name __pycache__ -prune -exec rm -rf {} +

$(DEV_VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(DEV_VENV)

# The build tools are installed in the environment itself, because the build folder remembers where they are.
$(DEV_BUILD)/installed: pyproject.toml setup.py $(DEV_VENV)/pyvenv.cfg
	$(DEV_BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], sep="\n")' \
		> $(DEV_VENV)/build-requirements.txt
	$(DEV_PIP) install --quiet --upgrade setuptools -r $(DEV_VENV)/build-requirements.txt
	PATH="$(DEV_BIN):$$PATH" $(DEV_PIP) install --quiet --no-build-isolation --editable '.[test,lint]'
	@touch $@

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
