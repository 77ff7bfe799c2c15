# For conda users, and for Binder. A test keeps this in step with pyproject.toml.
name: sepq
channels:
  - conda-forge
dependencies:
  - python=3.13  # Binder passes over a range, and would take 3.10
  - beautifulsoup4>=4.12
  - hatchling>=1.27
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jinja2>=3.1.2
  - jupyter_client>=8.6
  - jupyterlab>=4.2
  - lazy-loader>=0.4
  - matplotlib>=3.9
  - mypy>=1.11
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=1.26
  - openpyxl>=3.1.2
  - pandas>=2.2.2
  - papermill>=2.6
  - pypdfium2>=4.30
  - pytest>=8.2
  - pytest-xdist>=3.6
  - pyyaml>=6.0.1
  - ruff>=0.8
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.66
  - xlsxwriter>=3.2
  - pip
  - pip:
      - playwright>=1.45
      - -e .
