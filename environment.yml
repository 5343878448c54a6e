# spikedyn on conda-forge's builds, which also suit machines that requirements.lock has no wheels for.
# From this folder: conda env create --file environment.yml && conda activate spikedyn
name: spikedyn
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.13
  - pip
  # Whatever is compiled comes from conda-forge. pyproject.toml has the same bounds.
  - greenlet
  - h5py>=3.11
  - immutables
  - matplotlib-base>=3.9
  - numba>=0.61
  - numpy>=2
  - pandas>=3
  - psutil
  - pyarrow>=20
  - pydantic>=2.9
  - pyyaml>=6
  - scipy>=1.15
  - pip:
      - --editable .[cpu]
