# Each target makes its own virtual environment. Pass options with ARGS:
#   make catalog ARGS="--literature extract"
#   make test ARGS="tests/catalog -x"
PYTHON ?= python3
# Compiling on first use is quicker, unless Python is told to keep no byte code.
COMPILE = $(if $(PYTHONDONTWRITEBYTECODE),,--no-compile)

.PHONY: catalog test quick lint benchmarks docs kept-release constraints

catalog: .venv/installed
	.venv/bin/sigmacat refresh $(ARGS)

# The plugins that the libraries bring are not needed, and cost each process two seconds.
test: .venv-dev/installed
	.venv-dev/bin/pytest --disable-plugin-autoload -p xdist \
		--numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

quick: .venv-dev/installed
	$(MAKE) test ARGS='-m "not slow" $(ARGS)'

lint: .venv-dev/installed
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports --no-cache

benchmarks: .venv-dev/installed
	.venv-dev/bin/python -m benchmarks $(ARGS)

docs: .venv-dev/installed
	.venv-dev/bin/python -m sigmacat.catalog.contracts.manual > docs/tables.md

kept-release: .venv-dev/installed
	PYTHONPATH=tests .venv-dev/bin/python -m support.kept_releases

# Pins what .venv-dev holds. Upgrade there first, and run the tests.
constraints:
	{ echo "# The versions that CI tests, from \`make constraints\`. Newer Pythons choose their own."; \
	  .venv-dev/bin/pip list --format freeze --exclude sigmacat --exclude pip --exclude setuptools \
	  | sed 's/$$/; python_version == "3.11"/'; } > constraints.txt

.venv/installed: PACKAGE = .
.venv-dev/installed: PACKAGE = .[dev]
.venv/installed .venv-dev/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "needs Python 3.11+: set PYTHON=...")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check $(COMPILE) \
		--constraint constraints.txt --editable "$(PACKAGE)"
	$(if $(PYTHONDONTWRITEBYTECODE),$(@D)/bin/python -m compileall -q pipeline/sigmacat)
	touch $@
