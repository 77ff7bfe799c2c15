# The Pythons that the lock has wheels for. uv finds one, or fetches it. PYTHON=... names your own.
SUPPORTED := >=3.11,<3.15
WANTED := $(or $(PYTHON),$(SUPPORTED))
UV := .tools/bin/uv
BIN := .venv/bin
ENV := .venv/.synced
# tests/conftest.py says which tests must share a worker.
ON_ALL_CORES := -n auto --maxprocesses 8 --dist loadgroup
QUICK := sepq tests/maths tests/solving tests/book/test_next_paper.py tests/book/test_settings_cell.py tests/book/test_without_the_planner.py

.PHONY: reproduce test quick lint check lab bench site

reproduce: $(ENV)
	$(BIN)/sepq reproduce

test: $(ENV)
	$(BIN)/pytest $(ON_ALL_CORES) --nbval --nbval-current-env

quick: $(ENV)
	$(BIN)/pytest $(ON_ALL_CORES) -m "not slow" $(QUICK)

lint: $(ENV)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

check: $(ENV)
	$(BIN)/sepq reproduce --check

lab: $(ENV)
	$(BIN)/jupyter lab notebooks/00_overview.ipynb --ServerApp.root_dir=.

bench: $(ENV) .tools/stockpyl
	PYTHONPATH=.tools/stockpyl:tests/helpers $(BIN)/python benchmarks/run.py $(ONLY)

site: $(ENV)
	rm -rf _site
	$(BIN)/sphinx-build -M html . _site -c docs -q -W --keep-going
	cp _site/html/README.html _site/html/index.html

$(UV):
	$(or $(PYTHON),python3) -m venv .tools
	.tools/bin/pip install --quiet --disable-pip-version-check uv

$(ENV): pyproject.toml uv.lock | $(UV)
	$(UV) sync --locked --group site --python '$(WANTED)'
	touch $@

.tools/stockpyl: | $(ENV)
	$(UV) pip install --no-deps --target $@ stockpyl==1.0.2
