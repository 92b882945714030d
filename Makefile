# Each target sets up what it needs: .venv here, and the simulators in a per-user cache.

# A value from outside is plain text. Make would expand it, and so run a $(shell ...) in it, both
# where it is used and on the way into a recipe's environment.
SETTINGS := PYTHON SIM CORE DESIGN TEST SEED SEEDS WAVES JOBS COVERAGE SCHEDULER ONLY MEASURE \
            LIBERTY ECP5 XILINX VECTORS FPGA TOOLS LDPC_TOOLS
given = $(foreach name,$2,$(if $(filter $1,$(origin $(name))),$(name)))
$(foreach name,$(call given,command,$(.VARIABLES)) $(call given,environment,$(SETTINGS)), \
  $(eval override export $$(name) := $$(value $$(name))))

PYTHON ?= python3
SIM    ?= verilator
# The folder of your own core, for regress, signoff, lint, synth and mutate.
CORE   ?=
DESIGN ?=
TEST   ?=
SEED   ?=
SEEDS  ?=
WAVES  ?=
JOBS   ?=
COVERAGE ?=
SCHEDULER ?=
ONLY   ?=
MEASURE ?=
# TOOLS=system takes Verilator, Icarus and Yosys from PATH instead of installing the pinned ones.
TOOLS  ?= $(or $(LDPC_TOOLS),pinned)
override export LDPC_TOOLS := $(TOOLS)

BIN  := .venv/bin
LDPC := $(BIN)/ldpc
NEXTPNR := $(BIN)/pip install --quiet --no-build-isolation -e '.[ecp5]'

# $(call option,--flag,VARIABLE): the flag and its value as one quoted word, if the variable is set.
option = $(if $($2),'$1=$(subst ','\'',$($2))')
# $(call switch,--flag,VARIABLE): the flag, if the variable is set and not 0.
switch = $(if $(filter-out 0,$($2)),$1)
JOBS_OPTION = $(call option,--jobs,JOBS)
CORE_OPTION = $(call option,--core,CORE)
RUN_OPTIONS = $(call option,--sim,SIM) $(call option,--design,DESIGN) $(call option,--test,TEST) \
              $(call option,--seed,SEED) $(call option,--seeds,SEEDS) $(JOBS_OPTION) \
              $(call option,--scheduler,SCHEDULER) $(call switch,--waves,WAVES) \
              $(call switch,--coverage,COVERAGE) $(CORE_OPTION)

.DEFAULT_GOAL := regress
.PHONY: regress test lint signoff mutate prove synth bitstream bench papers tables setup venv base-venv clean help

regress: base-venv ## the RTL regression (default): SIM=verilator|icarus|questa|vcs|xcelium|riviera CORE= DESIGN= TEST= SEED= SEEDS= WAVES=1 COVERAGE=1 JOBS=
	@$(LDPC) regress $(RUN_OPTIONS)

test: setup ## all the tests: model, flow, and the regression under both simulators
	$(BIN)/pytest $(or $(call option,--numprocesses,JOBS),--numprocesses=auto) --dist=loadfile

lint: venv ## ruff, mypy, Verilator's lint, and that generated files are current; with CORE=, only Verilator's
ifeq ($(CORE),)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(LDPC) tables --check
endif
	$(LDPC) lint $(call option,--design,DESIGN) $(CORE_OPTION)

signoff: base-venv ## all tests with their long runs, netlists and proofs, against the full coverage gates
	@$(LDPC) regress --signoff $(RUN_OPTIONS)

mutate: venv ## put faults into the RTL and count those caught; resumable: CORE= SEED= ONLY= JOBS=
	@$(LDPC) mutate $(call option,--only,ONLY) $(call option,--seed,SEED) $(JOBS_OPTION) $(CORE_OPTION)

prove: base-venv ## the formal proofs: ONLY= JOBS=
	@$(LDPC) prove $(call option,--only,ONLY) $(JOBS_OPTION)

synth: venv ## estimated cost: CORE= DESIGN= LIBERTY=file JOBS=; or stock tools' with XILINX=1 or ECP5=1
	@$(if $(filter-out 0,$(ECP5)),$(NEXTPNR))
	@$(LDPC) synth $(call option,--design,DESIGN) $(call option,--liberty,LIBERTY) $(JOBS_OPTION) \
	  $(call switch,--ecp5,ECP5) $(call switch,--xilinx,XILINX) $(CORE_OPTION)

bitstream: venv ## the self-test of examples/board, for a ULX3S: FPGA=85|45 VECTORS=folder
	@$(NEXTPNR)
	@$(BIN)/python -m ldpc_flow.synthesis.board $(call option,--fpga,FPGA) $(call option,--vectors,VECTORS)

bench: base-venv ## measure speeds on this machine, and hold their ratios to the targets
	@$(LDPC) bench --check

papers: venv ## rebuild docs/papers.md from its stored data; MEASURE=1 measures first
	@$(LDPC) papers $(call switch,--measure,MEASURE) $(JOBS_OPTION)

tables: base-venv ## write the generated tables again
	@$(LDPC) tables

setup: venv ## the simulators, and .venv with every package
	@$(LDPC) setup

base-venv:
	@$(PYTHON) -I scripts/ldpc_flow/host/bootstrap.py

venv:
	@$(PYTHON) -I scripts/ldpc_flow/host/bootstrap.py --dev

clean: ## remove build/
	rm -rf build

help: ## this list
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 10
