PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test fuzz lint peers

demo: .venv/installed-plot
	$(BIN)/directions route "Pippin Farm" "Seven Gulls Inn" --audio trip.wav --plot trip.png
	$(BIN)/directions guide "Quillford Station" --from "Town Hall" --simulate --miss 1 \
	  --speed-up 30 --audio drive.wav
	@echo "Listen to trip.wav, whose pitch is drawn in trip.png, and to the live drive in drive.wav."

# Reordered by size, the files with one slow test would come last and leave a core idle.
test: .venv/installed-test
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder -m "not fuzz"

fuzz: .venv/installed-test
	$(BIN)/pytest tests/directions/service -m fuzz

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Valhalla and OSRM, for the benchmarks and a few tests. Their wheels need Python 3.12.
PEERS_PYTHON ?= python3.12
peers: .venv-peers/installed

.venv-peers/installed: benchmarks/peers-requirements.txt
	$(PEERS_PYTHON) -m venv .venv-peers
	.venv-peers/bin/pip install --quiet --only-binary :all: -r $<
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	$(BIN)/python -m compileall -q directions describer talker
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or \
	  sys.exit("Python 3.11 or later is needed. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
