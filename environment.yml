# For conda users: conda env create -f environment.yml
# tests/test_project.py keeps this list in agreement with pyproject.toml.
name: pathbook
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.13
  - ipython>=8.31
  - ipywidgets>=8.1.5
  - jupyterlab>=4.3.4,<5
  - jupyterlab-deck>=0.2,<0.3
  - latex2mathml>=3.77
  - matplotlib>=3.10
  - mistune>=3.0.2
  - nbclient>=0.10.2
  - nbformat>=5.10.4
  - networkx>=3.4.2
  - numpy>=2.2
  - openpyxl>=3.1.5
  - pillow>=11
  - pygments>=2.18
  - scipy>=1.15.3
  - traitlets>=5.14.3
  - pip
  - pip:
      - topohub>=1.5,<2
      - -e .[test]
