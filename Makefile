# Every target makes the environment that it needs, in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --constraint envs/requirements.txt

.PHONY: demo test test-slurm test-install test-upgrade lint bench

demo: $(VENV)/.nnet
	$(BIN)/nnet run --config config/config.yaml --outdir results
	@echo "Open results/report.html in a browser. Tables and figures are in results/datasets/."

test: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses 2 -m "not slurm and not install and not upgrade"

# Needs root, and Debian's slurm-wlm, munge and iproute2.
test-slurm: $(VENV)/.dev
	tests/cluster/with-slurm $(BIN)/python -m pytest -m slurm

# Downloads the dependencies into fresh environments.
test-install: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses 2 -m install

# Needs the git history, from which it installs release 0.1.0.
test-upgrade: $(VENV)/.dev
	$(BIN)/python -m pytest -m upgrade tests/upgrade

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: $(VENV)/.dev
	$(INSTALL) fastnntpy==0.4.0
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/replicates.py
	$(BIN)/python benchmarks/whole_run.py
	$(BIN)/python benchmarks/many_genes.py
	$(BIN)/python benchmarks/many_sites.py
	$(BIN)/python benchmarks/conflict_tests.py
	$(BIN)/python benchmarks/gene_trees.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/large_inputs.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "nnet needs Python 3.11 or later: make PYTHON=/path/to/it")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.nnet: pyproject.toml envs/requirements.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

$(VENV)/.dev: pyproject.toml envs/requirements.txt | $(BIN)/python
	$(INSTALL) --editable ".[cluster,dev]"
	touch $@ $(VENV)/.nnet
