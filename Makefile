# make book, make test, make lab and make bench need only Python 3.11 or later.

PYTHON ?= python3
PROFILE ?= $(or $(PAPERLIB_PROFILE),full)
BIN := .venv/bin

# Pages run in their own folders, so the folder of outside data must be absolute.
ifneq ($(wildcard ../shared/data),)
PAPERLIB_DATA ?= ../shared/data
endif
ifneq ($(PAPERLIB_DATA),)
export PAPERLIB_DATA := $(shell $(PYTHON) -c 'import os, sys; print(os.path.abspath(os.path.expanduser(sys.argv[1])))' "$(PAPERLIB_DATA)")
endif
# The true German series, for a reader who has it: make book GERMAN_DATA=file.csv
ifneq ($(GERMAN_DATA),)
export PAPERLIB_GERMAN_DATA := $(GERMAN_DATA)
endif

BUILD := $(BIN)/jupyter-book build . --warningiserror --keep-going
# Sphinx warns only of pages that it reads, so after a failure it must read them all again.
REREAD = { rm -rf $(1)/.doctrees; exit 1; }
QUICK := PAPERLIB_PROFILE=quick PAPERLIB_STAND_IN=1 PAPERLIB_OFFLINE=1 PAPERLIB_GERMAN_DATA=
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1
AS_BUILT := $(ONE_THREAD) PAPERLIB_JOBS=1 PAPERLIB_RESULTS="$(CURDIR)/_build/results"
PYTEST := $(BIN)/pytest --quiet --numprocesses=auto --dist=loadfile
LINTED := pyproject.toml paperlib tests benchmarks book/sensitivity/*_run.py @_build/sources.txt
LAB_SETTINGS := .venv/etc/jupyter/labconfig/default_setting_overrides.json

.PHONY: book test check record bench students lab install clean

book: install
	PAPERLIB_PROFILE=$(PROFILE) $(BUILD) || $(call REREAD,_build)

# Every listed page must run. Only those with a record are linted, compared and run again by nbval,
# so that neither a draft nor a reader's own page is held to the project's rules.
test: install
	mkdir -p _build
	$(BIN)/python -m paperlib.notebooks recorded-sources > _build/sources.txt
	$(QUICK) $(BIN)/python -m paperlib.notebooks recorded-executed > _build/executed.txt
	$(BIN)/ruff check $(LINTED)
	$(BIN)/ruff format --check $(LINTED)
	$(BIN)/mypy
	$(QUICK) $(BIN)/python -m paperlib.notebooks check
	$(QUICK) $(BUILD) --quiet --path-output _build/quick || $(call REREAD,_build/quick/_build)
	$(QUICK) $(AS_BUILT) $(PYTEST) --nbval --nbval-current-env @_build/executed.txt
	PAPERLIB_OFFLINE=1 PAPERLIB_GERMAN_DATA= $(ONE_THREAD) $(PYTEST)

# Compare a full build with the recorded one.
check: install
	PAPERLIB_PROFILE=full $(BIN)/python -m paperlib.notebooks check

# Renew both records in tests/recorded, and the README's table. Needs the real data.
record: install
	$(QUICK) $(BIN)/python -m paperlib.notebooks record
	PAPERLIB_PROFILE=full $(BIN)/python -m paperlib.notebooks record

students: install
	$(BIN)/python -m paperlib.notebooks.students _build/students

# JupyterLab, sharing the build's remembered results. Its own options go in LAB.
lab: .venv/lab-installed
	PAPERLIB_PROFILE=$(PROFILE) PAPERLIB_RESULTS="$(CURDIR)/_build/results" $(BIN)/jupyter-lab $(LAB)

bench: .venv-peers/installed
	.venv-peers/bin/python -m benchmarks

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --disable-pip-version-check --constraint constraints.txt --editable ".[test]"
	touch $@

# With this setting, which stays within .venv, a double click opens a .py page as a notebook.
.venv/lab-installed: .venv/installed
	$(BIN)/python -m pip install --disable-pip-version-check --constraint constraints.txt --editable ".[lab]"
	$(BIN)/jupytext-config --settings-file $(LAB_SETTINGS) set-default-viewer python
	touch $@

.venv-peers/installed: pyproject.toml benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --disable-pip-version-check --editable . --requirement benchmarks/peers.txt
	touch $@

clean:
	rm -rf _build
