# Each target sets up what it needs: .venv here, and the simulators in a per-user cache.

PYTHON ?= python3
SIM    ?= verilator
DESIGN ?=
TEST   ?=
SEED   ?=
WAVES  ?=
JOBS   ?=
MEASURE ?=
# TOOLS=system takes Verilator, Icarus and Yosys from PATH instead of installing the pinned ones.
TOOLS  ?= $(or $(LDPC_TOOLS),pinned)
export LDPC_TOOLS := $(TOOLS)

BIN  := .venv/bin
LDPC := $(BIN)/ldpc

# $(call option,--flag,VARIABLE): the flag and its value as one quoted word, if the variable is set.
option = $(if $(value $2),'$1=$(subst ','\'',$(value $2))')
JOBS_OPTION = $(call option,--jobs,JOBS)
RUN_OPTIONS = $(call option,--design,DESIGN) $(call option,--test,TEST) \
              $(call option,--seed,SEED) $(JOBS_OPTION)

.DEFAULT_GOAL := regress
.PHONY: regress test lint signoff synth bench papers tables setup venv clean help

regress: venv ## the RTL regression (default): SIM=verilator|icarus DESIGN= TEST= SEED= WAVES=1 JOBS=
	@$(LDPC) regress $(call option,--sim,SIM) $(RUN_OPTIONS) $(if $(filter-out 0,$(WAVES)),--waves)

test: setup ## all the tests: model, flow, and the regression under both simulators
	$(BIN)/pytest --numprocesses=$(or $(JOBS),auto) --dist=loadfile

lint: venv ## ruff, mypy, Verilator's lint, and that generated files are current
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(LDPC) tables --check
	$(LDPC) lint $(call option,--design,DESIGN)

signoff: venv ## the regression with its long runs
	@$(LDPC) regress --signoff $(RUN_OPTIONS)

synth: venv ## hardware cost: DESIGN= LIBERTY=file JOBS=; ECP5=1 installs nextpnr and runs only that
	@$(if $(filter-out 0,$(ECP5)),$(BIN)/pip install --quiet --no-build-isolation -e '.[ecp5]')
	@$(LDPC) synth $(call option,--design,DESIGN) $(call option,--liberty,LIBERTY) $(JOBS_OPTION) \
	  $(if $(filter-out 0,$(ECP5)),--ecp5)

bench: venv ## measure speeds on this machine
	@$(LDPC) bench

papers: venv ## rebuild docs/papers.md from its stored data; MEASURE=1 measures first
	@$(LDPC) papers $(if $(filter-out 0,$(MEASURE)),--measure) $(JOBS_OPTION)

tables: venv ## write the generated tables again
	@$(LDPC) tables

setup: venv ## .venv and the simulators
	@$(LDPC) setup

venv:
	@$(PYTHON) -I scripts/ldpc_flow/bootstrap.py

clean: ## remove build/
	rm -rf build

help: ## this list
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 10
