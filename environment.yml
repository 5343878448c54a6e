# The whole set-up with conda. From this folder: conda env create && conda activate spikedyn
name: spikedyn
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
